import type { ClassResult } from "../../export/class-schema.ts";
import type { JobState } from "../../service/jobs/schema.ts";
import { api } from "../api.ts";
import { byId, make, onFiles, reporting } from "../dom.ts";
import type { OpenPaper } from "../exam/tab.ts";
import { JobPanel } from "../job-panel.ts";
import { download, jobAddress, submitJob } from "../jobs.ts";
import { t } from "../language.ts";
import { fateOf } from "../recent.ts";
import { recall, remember } from "../stored.ts";
import { Tray } from "../tray.ts";
import { type Cell, reviewAnswers } from "./review.ts";
import { classTable, questionList } from "./table.ts";

const KEY_FILE = /\.(?:csv|tsv|txt)$/i;

export function setUpClassTab(openPaper: OpenPaper): void {
  let refresh: (() => Promise<void>) | undefined;
  const panel: JobPanel = new JobPanel("class", "class", async (job) => {
    refresh = () => showClass(job, panel.status, openPaper);
    await refresh();
  });
  // A correction in the other tab changes the marks.
  byId("class").addEventListener(
    "shown",
    reporting(panel.status, async () => panel.isShowing && refresh?.()),
  );

  const [start, typedKey] = [byId<HTMLButtonElement>("class-read"), byId<HTMLTextAreaElement>("class-key")];
  const papers: Tray = new Tray(byId("class-tray"), () => {
    start.disabled = papers.files.length === 0;
  });
  const key: Tray = new Tray(byId("class-key-tray"), () => {
    typedKey.hidden = key.files.length > 0;
  });
  typedKey.value = recall<string>("key") ?? "";
  typedKey.oninput = () => remember("key", typedKey.value);
  onFiles(byId("class"), (files, input) => {
    if (panel.isShowing && !confirm(t("Start another class? This one stays among the recent classes."))) return;
    panel.close();
    const keyFile = files.find(({ name }) => input?.id === "class-key-file" || KEY_FILE.test(name));
    if (keyFile) key.set([keyFile]);
    papers.add(files.filter((file) => file !== keyFile));
  });
  start.onclick = () =>
    panel.run(async (signal) => {
      const id = await submitJob({ kind: "class", key: key.files[0] ?? typedKey.value.trim() }, papers.files, signal);
      for (const tray of [papers, key]) tray.set([]);
      typedKey.value = "";
      remember("key", undefined);
      return id;
    });
  panel.resume();
}

async function showClass(job: JobState, status: HTMLElement, openPaper: OpenPaper): Promise<void> {
  const address = jobAddress(job.id);
  const result: ClassResult = await (await api(`${address}/class`)).json();
  const review = reporting(status, async (cells: Cell[]) => {
    await reviewAnswers(address, result, cells);
    await showClass(job, status, openPaper);
  });
  const doubtful = result.questions.flatMap((_, question) =>
    result.pupils.flatMap(({ answers }, pupil) => (answers[question].needsReview ? { pupil, question } : [])),
  );
  byId("class-fate").textContent = fateOf(job);
  byId("class-warnings").replaceChildren(
    ...result.warnings.map((warning) => make("p", { className: "notice" }, warning)),
  );
  Object.assign(byId("class-review"), {
    textContent: t("Review {0} doubtful answers", doubtful.length),
    hidden: doubtful.length === 0,
    onclick: () => review(doubtful),
  });
  byId("class-save").onclick = reporting(status, () => download(`${address}/class.csv`, "class.csv"));
  byId("class-table").replaceChildren(
    classTable(result, {
      review: (cell) => review([cell]),
      open: (file) => openPaper(job.id, file),
      saveMistakes: reporting(status, (file: number, name: string) =>
        download(`${address}/files/${file}/mistakes`, `${name}.mistakes.docx`),
      ),
    }),
  );
  byId("class-questions").replaceChildren(...questionList(result));
}
