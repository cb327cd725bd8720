// One answer after another, each beside its own pixels. Enter saves it and goes on.
import type { ClassResult } from "../../export/class-schema.ts";
import type { Question } from "../../export/exam-schema.ts";
import { byId, reporting } from "../dom.ts";
import { closeUp } from "../exam/close-up.ts";
import { Paper } from "../exam/paper.ts";
import { t } from "../language.ts";
import { paragraphs } from "../typeset.ts";

/** By its pupil's and its question's places in a class's result. */
export interface Cell {
  pupil: number;
  question: number;
}

/** Against a page's longer side: the paper that is shown around a question, where its answer may stand. */
const MARGIN = 0.03;

/** Resolves when the dialog is closed. */
export function reviewAnswers(job: string, { pupils, questions }: ClassResult, cells: Cell[]): Promise<unknown> {
  const [dialog, input] = [byId<HTMLDialogElement>("answer-dialog"), byId<HTMLInputElement>("answer-text")];
  const [form, status] = [byId<HTMLFormElement>("answer-form"), byId("answer-status")];
  const papers = new Map<number, Paper>();
  let [at, save]: [number, (() => Promise<void>)?] = [0];

  const show = reporting(status, async () => {
    if (at >= cells.length) return dialog.close();
    const [wanted, { name, file = 0, answers }] = [at, pupils[cells[at].pupil]];
    const { answer, question } = answers[cells[at].question];
    save = undefined;
    byId("answer-title").textContent = `${name} · ${t("Question {0}", questions[cells[at].question].number)}`;
    byId("answer-count").textContent = t("{0} of {1}", at + 1, cells.length);
    byId("answer-picture").replaceChildren();
    input.value = answer ?? "";
    input.select();
    preview();
    if (question === null) throw new Error(t("This question was not found on the paper. Open the paper to add it."));
    const paper = papers.get(file) ?? (await Paper.fetch(`${job}/files/${file}`));
    papers.set(file, paper);
    if (at !== wanted) return;
    const read = paper.result.questions[question];
    byId("answer-picture").replaceChildren(
      closeUp(paper, read.page, surroundings(paper, read), read.answers?.[0]?.box),
    );
    save = () => paper.edit({ kind: "correct", question, answer: input.value.trim() || null });
  });
  function preview(): void {
    byId("answer-preview").replaceChildren(...paragraphs(input.value));
  }
  function goOn(): Promise<void> {
    at++;
    return show();
  }

  input.oninput = preview;
  form.onsubmit = (event) => {
    event.preventDefault();
    const saving = save;
    save = undefined;
    if (!saving) return;
    saving().then(goOn, (error) => {
      status.textContent = error.message;
      save = saving;
    });
  };
  byId("answer-skip").onclick = goOn;
  byId("answer-close").onclick = () => dialog.close();
  dialog.showModal();
  show();
  return new Promise((resolve) => dialog.addEventListener("close", resolve, { once: true }));
}

function surroundings(paper: Paper, { page, box, answers = [] }: Question): Question["box"] {
  const { width, height } = paper.pageNumbered(page);
  const boxes = [box, ...answers.filter((answer) => answer.page === page).map((answer) => answer.box)];
  const [margin, edges] = [MARGIN * Math.max(width, height), (side: number) => boxes.map((one) => one[side])];
  return [
    Math.min(...edges(0)) - margin,
    Math.min(...edges(1)) - margin,
    Math.max(...edges(2)) + margin,
    Math.max(...edges(3)) + margin,
  ];
}
