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
        { exact: 50, stem_sim: 95, type: 97, formulas: 87, answers: 97, ok_precision: 97 },
      ],
      [
        "exams-en",
        ["p07", "p11", "p13", "u03"],
        { exact: 71, stem_sim: 97, type: 92, formulas: 69, ok_share: 24, ok_exact: 77 },
      ],
      [
        "exams-wide",
        ["w05", "w13", "x05", "y09", "y18"],
        { exact: 69, stem_sim: 90, type: 92, figures: 81, ok_share: 33, ok_exact: 97 },
      ],
      [
        "exams-pdf",
        ["w05", "w09", "w17", "w25", "w33", "y01"],
        { exact: 83, stem_sim: 96, type: 95, formulas: 72, ok_exact: 97 },
      ],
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
      expect(scores.found).toBeGreaterThanOrEqual(name === "exams-wide" ? 92 : 97);
      const reference = JSON.parse(
        (await run("python3", ["-B", join(data, "../score/score.py"), "exam", labels, results])).stdout,
      );
      // The two round a half in different directions.
      for (const [score, value] of Object.entries(reference))
        expect(Math.abs(scores[score] - value), score).toBeLessThan(0.11);
    });
  },
);
