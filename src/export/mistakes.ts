import { maxBy } from "../base/stats.ts";
import { textSpans } from "../document/spans.ts";
import { parseMarkdown } from "../input/markdown.ts";
import type { PupilPaper } from "./class-result.ts";
import type { ClassResult } from "./class-schema.ts";
import type { Paper, PaperBlock } from "./paper.ts";

/** In lines. */
const ROOM_TO_WORK = 6;

/** For each of the class's questions, the files of its figures, from the copy that is least written on. */
export function classFigures({ questions, pupils }: ClassResult, papers: readonly PupilPaper[]): string[][] {
  const results = new Map(papers.map(({ name, result }) => [name, result]));
  return questions.map((_, at) => {
    const copies = pupils.flatMap(
      ({ name, answers }) => results.get(name)?.questions[answers[at].question ?? -1] ?? [],
    );
    const illustrated = copies.filter(({ figures }) => figures.length > 0);
    const cleanest =
      illustrated.length > copies.length / 2 ? maxBy(illustrated, ({ handwriting }) => -handwriting.length) : undefined;
    return cleanest?.figures.map(({ file }) => file) ?? [];
  });
}

/** The questions that one pupil got wrong, to be done again. */
export function mistakesOf(
  { questions }: ClassResult,
  { name, answers }: ClassResult["pupils"][number],
  figures: string[][],
): Paper {
  const wrong = questions.flatMap(({ number, text, marks }, at): PaperBlock[] =>
    answers[at].mark === 0 && marks > 0
      ? [
          {
            kind: "question",
            number,
            spans: parseMarkdown(text, { source: "glyphs" }),
            figures: figures[at],
            remarks: [],
            room: ROOM_TO_WORK,
          },
        ]
      : [],
  );
  const none: PaperBlock = { kind: "note", spans: textSpans("No answer was marked wrong.") };
  return {
    warnings: [],
    blocks: [{ kind: "heading", spans: textSpans(name) }, ...(wrong.length > 0 ? wrong : [none])],
  };
}
