import { copyFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { scoreExams } from "../../src/eval/exam.ts";
import { loadExamSet } from "../../src/eval/exam-set.ts";
import { Inkgraph } from "../../src/index.ts";
import { isAvailable, run, tempFolder } from "../support.ts";

const data = process.env.INKGRAPH_DATA;

describe.runIf(isAvailable(data, "the tests on real exam pages", "set INKGRAPH_DATA to the data folder"))(
  "real pages",
  () => {
    it.each([
      [
        "exams-zh",
        ["z03", "z05", "z09", "z25"],
        { stem_sim: 90, formulas: 65, answers: 45, ok_share: 40, ok_precision: 88 },
      ],
      ["exams-en", ["p07", "p11", "p13", "u03"], { stem_sim: 93, formulas: 50 }],
    ])("of %s keep their score, which is the reference scorer's", async (name, chosen, floors) => {
      const [engine, labels, results] = [new Inkgraph(), tempFolder(), tempFolder()];
      const pages = [];
      for (const page of (await loadExamSet(join(data, "dev", name))).filter((page) => chosen.includes(page.name))) {
        const { result } = await engine.exam(page.path);
        pages.push({ ...page, reads: result.questions });
        copyFileSync(join(data, "dev", name, `${page.name}.json`), join(labels, `${page.name}.json`));
        writeFileSync(join(results, `${page.name}.json`), JSON.stringify(result));
      }
      await engine.close();

      const { scores } = scoreExams(pages);
      for (const [score, floor] of Object.entries(floors)) expect(scores[score], score).toBeGreaterThanOrEqual(floor);
      expect(scores.found).toBeGreaterThan(90);
      const reference = JSON.parse(
        (await run("python3", ["-B", join(data, "../score/score.py"), "exam", labels, results])).stdout,
      );
      // The two round a half in different directions.
      for (const [score, value] of Object.entries(reference))
        expect(Math.abs(scores[score] - value), score).toBeLessThan(0.11);
    });
  },
);
