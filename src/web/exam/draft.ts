import type { Edit } from "../../export/edits.ts";
import type { Doubt, Question } from "../../export/exam-schema.ts";
import { recall, remember } from "../stored.ts";
import type { Paper } from "./paper.ts";

/** A question as it is being corrected. */
export interface Draft {
  number: string;
  text: string;
  answer: string;
  printedAnswer: string;
  /** Those that are not settled yet, by their offsets into this text. */
  doubts: Doubt[];
  isTyping: boolean;
}

/** Unsaved work, which is kept in the browser through a switch of paper or a reload. */
export class Unsaved<T> {
  readonly #key: string;

  /** `subject` names what is being edited, in a way that other edits do not change. */
  constructor(
    private readonly paper: Paper,
    subject: string,
  ) {
    this.#key = `${paper.address} ${subject}`;
  }

  get value(): T | undefined {
    return recall<T>(this.#key);
  }

  set value(value: T | undefined) {
    remember(this.#key, value);
  }

  /** Makes an edit, and forgets the unsaved work only if that succeeds. */
  async spendOn(edit: Edit): Promise<void> {
    await this.paper.edit(edit, () => {
      this.value = undefined;
    });
  }
}

export function unsavedFor(paper: Paper, index: number): Unsaved<Draft> {
  const { questions } = paper.result;
  // The halves of a split question have one box.
  const twins = questions
    .slice(0, index)
    .filter(({ page, box }) => page === questions[index].page && `${box}` === `${questions[index].box}`);
  return new Unsaved(paper, `${questions[index].page} ${questions[index].box} ${twins.length}`);
}

export const draftOf = ({ number, text, answer, printedAnswer, doubts = [] }: Question): Draft => ({
  number: number ?? "",
  text,
  answer: answer ?? "",
  printedAnswer: printedAnswer ?? "",
  doubts,
  isTyping: false,
});

/** The draft with one doubt settled. The later ones move with the text. */
export function settled(draft: Draft, index: number, replacement: string): Draft {
  const { start, end } = draft.doubts[index];
  const shift = replacement.length - (end - start);
  const doubts = draft.doubts
    .map((doubt, at) => (at > index ? { ...doubt, start: doubt.start + shift, end: doubt.end + shift } : doubt))
    .toSpliced(index, 1);
  return { ...draft, text: draft.text.slice(0, start) + replacement + draft.text.slice(end), doubts };
}

/** The draft with a typed text. Doubts outside the stretch that has changed stay. */
export function retyped(draft: Draft, text: string): Draft {
  const shortest = Math.min(draft.text.length, text.length);
  let [head, tail] = [0, 0];
  while (head < shortest && draft.text[head] === text[head]) head++;
  while (head + tail < shortest && draft.text.at(-1 - tail) === text.at(-1 - tail)) tail++;
  const shift = text.length - draft.text.length;
  const doubts = draft.doubts.flatMap((doubt) => {
    if (doubt.end <= head) return doubt;
    return doubt.start >= draft.text.length - tail
      ? { ...doubt, start: doubt.start + shift, end: doubt.end + shift }
      : [];
  });
  return { ...draft, text, doubts };
}
