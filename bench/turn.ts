import sharp from "sharp";
import { Inkgraph } from "../src/engine/inkgraph.ts";
import { type ExamPage, scoreExams } from "../src/eval/exam.ts";
import { loadExamSet } from "../src/eval/exam-set.ts";

const ANGLES = [0, 45, 90, 135, 180];

/** What turning the pages of a labelled set does to its `stem_sim`. */
export async function benchTurn(folder?: string): Promise<void> {
  if (!folder) throw new Error("expected the folder of a labelled set");
  const set = await loadExamSet(folder);
  const engine = new Inkgraph();
  for (const angle of ANGLES) {
    const pages: ExamPage[] = [];
    for (const { name, path, truths } of set) {
      const turned = await sharp(path)
        .autoOrient()
        .rotate(angle, { background: "white" })
        .jpeg({ quality: 95 })
        .toBuffer();
      pages.push({ name, truths, reads: (await engine.exam(turned)).result.questions });
    }
    console.log(`${String(angle).padStart(3)}°  stem_sim ${scoreExams(pages).scores.stem_sim}`);
  }
  await engine.close();
}
