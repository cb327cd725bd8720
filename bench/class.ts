// `npm run bench -- class [PUPILS] [SEED] [FOLDER]`: one generated paper, answered by many pupils and photographed.
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { mean } from "../src/base/stats.ts";
import { percent } from "../src/eval/canon.ts";
import { isExact } from "../src/eval/question-text.ts";
import { isSameAnswer } from "../src/exam/marking/same-answer.ts";
import { classResult, type PupilPaper } from "../src/export/class-result.ts";
import { unionOf } from "../src/image/geometry.ts";
import { Inkgraph } from "../src/index.ts";
import { WorkerPool } from "../src/runtime/pool.ts";
import { composePage, type PrintedPage } from "../src/synth/exam/compose.ts";
import { designPaper } from "../src/synth/exam/design.ts";
import { drawPage } from "../src/synth/exam/draw-page.ts";
import { boxOfWriting } from "../src/synth/exam/scribe.ts";
import { phone } from "../src/synth/exam/viewpoint.ts";
import { writeOver } from "../src/synth/exam/write-over.ts";
import { inventStyle } from "../src/synth/hand/style.ts";
import { drawTogether } from "../src/synth/hand/together.ts";
import { Writer } from "../src/synth/hand/writer.ts";
import { Pen } from "../src/synth/pen/pen.ts";
import { photograph } from "../src/synth/render/camera.ts";
import { randomFor, seedOf } from "../src/synth/seeds.ts";
import { QUIZ } from "./quiz.ts";

/** In heights of a digit: room to write between the lines. */
const LEADING = 2.4;

/** The first layout that holds all of it, numbered from 1 and with its headings in their places. */
async function printedQuiz(seed: number): Promise<PrintedPage> {
  for (let tries = 0; ; tries++) {
    const [random, left] = [randomFor("class", seed, tries), [...QUIZ]];
    const design = { ...designPaper("en", random, 1), leading: LEADING };
    const page = await composePage(design, { nextQuestion: () => left.shift(), pictures: [] }, random);
    const { questions, furniture } = page;
    if (questions.length < QUIZ.length || questions[0].number !== 1) continue;
    const firstBlank = QUIZ.findIndex(({ type }) => type === "short-answer");
    const [above, below] = [questions[firstBlank - 1].block.box[3], questions[firstBlank].block.box[1]];
    const isHeaded = furniture.some(({ box }) => box[1] > above && box[1] < below);
    if (isHeaded && questions.every(({ block }) => block.figures.length === 0)) return page;
  }
}

/** One pupil's copy, and what they gave as each question's answer. */
async function answered(page: PrintedPage, pen: Pen, seed: number) {
  const random = randomFor(seed);
  const [pupil, teacher] = await Promise.all([1, 2].map((role) => Writer.of(pen, inventStyle(seedOf(seed, role)))));
  const writings = await writeOver(page, { pupil, teacher, draw: drawTogether(pen) }, random);
  const content = unionOf([...page.design.columns, ...writings.flat().map(boxOfWriting)]);
  const view = phone(page.design, content, random);
  const { scene } = await drawPage({ page, writings, occluders: [] }, view, true, random);
  const answers = writings.map((own) => own.find(({ role }) => role === "answer")?.text ?? null);
  return { jpeg: await photograph(scene, view.digit, random), answers };
}

export async function benchClass(count = 30, seed = 1, folder?: string): Promise<void> {
  const [pool, engine] = [new WorkerPool(1), new Inkgraph()];
  const pen = new Pen((path) => pool.model(path));
  const page = await printedQuiz(seed);
  const [papers, truths] = [[] as PupilPaper[], new Map<string, (string | null)[]>()];
  for (let pupil = 1; pupil <= count; pupil++) {
    const [name, { jpeg, answers }] = [`pupil-${pupil}`, await answered(page, pen, seedOf(seed, pupil))];
    if (folder) await writeFile(join(folder, `${name}.jpg`), jpeg);
    papers.push({ name, result: (await engine.exam(jpeg)).result });
    truths.set(name, answers);
  }
  await Promise.all([pool.close(), engine.close()]);

  const table = classResult(papers);
  const columns = page.questions.map(({ number }) => table.questions.findIndex((one) => one.number === String(number)));
  const cells = [...truths].flatMap(([name, answers]) =>
    answers.map((truth, at) => {
      const cell = table.pupils.find((pupil) => pupil.name === name)?.answers[columns[at]];
      const isRight =
        !!cell && (truth === null || cell.answer === null ? truth === cell.answer : isSameAnswer(cell.answer, truth));
      if (folder && !isRight)
        console.error(
          `${name}, ${at + 1}: ${truth} is read as ${cell?.answer}${cell?.needsReview ? ", to review" : ""}`,
        );
      return { isRight, needsReview: cell?.needsReview ?? true };
    }),
  );
  const share = (holds: (cell: (typeof cells)[number]) => boolean) => percent(cells.filter(holds).length, cells.length);
  const exactShare = (texts: { number: string | null; text: string }[]) =>
    100 *
    mean(
      page.questions.map(({ number, text }) =>
        Number(texts.some((one) => one.number === String(number) && isExact(text, one.text))),
      ),
    );
  console.log({
    pupils: count,
    questions: page.questions.length,
    cells: cells.length,
    right: share(({ isRight }) => isRight),
    toReview: share(({ needsReview }) => needsReview),
    wrongUnmarked: share(({ isRight, needsReview }) => !isRight && !needsReview),
    exactInOneCopy: Number(mean(papers.map(({ result }) => exactShare(result.questions))).toFixed(1)),
    exactByVote: Number(exactShare(table.questions).toFixed(1)),
  });
}
