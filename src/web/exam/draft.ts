import type { Edit } from "../../export/edits.ts";
import type { Doubt, Question } from "../../export/exam-schema.ts";
import { recall, remember } from "../stored.ts";
import type { Paper } from "./paper.ts";

/** A question as it is being corrected. */
export interface Draft {
  /** The saved text that it started from. */
  base: string;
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
  base: text,
  number: number ?? "",
  text,
  answer: answer ?? "",
  printedAnswer: printedAnswer ?? "",
  doubts,
  isTyping: false,
});
