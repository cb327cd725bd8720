import type { JobState } from "../../service/jobs/schema.ts";
import { byId, latestOnly, make, onFiles, reporting } from "../dom.ts";
import { JobPanel } from "../job-panel.ts";
import { failuresOf, jobAddress, submitJob } from "../jobs.ts";
import { t } from "../language.ts";
import { fateOf } from "../recent.ts";
import { inAddress, setInAddress, showTab } from "../tabs.ts";
import { Tray } from "../tray.ts";
import { Paper } from "./paper.ts";
import { PaperView } from "./paper-view.ts";

export type OpenPaper = (job: string, file: number) => void;

/** Gives the means to open one of a job's papers in it. */
export function setUpExamTab(): OpenPaper {
  const panel = new JobPanel("exam", "job", showJob);
  const tray: Tray = new Tray(byId("exam-tray"), () => {
    byId("exam-gathered").hidden = tray.files.length === 0;
    byId("exam-apart").hidden = tray.files.length < 2;
  });
  const read = (isJoined: boolean) =>
    panel.run(async (signal) => {
      const pages = byId<HTMLInputElement>("exam-pages").value.trim();
      const join = isJoined && tray.files.length > 1 ? "true" : "";
      const id = await submitJob({ kind: "exam", cleaned: "true", pages, join }, tray.files, signal);
      tray.set([]);
      setInAddress("file", null);
      return id;
    });

  onFiles(byId("exam"), (files, input) => {
    if (panel.isShowing && !confirm(t("Read another paper? This one stays among the recent papers."))) return;
    panel.close();
    tray.add(files);
    // After one photo from the camera, more may follow.
    if (tray.files.length === 1 && !input?.hasAttribute("capture")) read(false);
  });
  byId("exam-join").onclick = () => read(true);
  byId("exam-apart").onclick = () => read(false);
  byId("exam-to-class").onclick = () => showTab("class");
  panel.resume();
  return (job, file) => {
    setInAddress("file", String(file));
    panel.open(job);
    showTab("exam");
  };
}

const nextFileSignal = latestOnly();

async function showJob(job: JobState): Promise<void> {
  const { id, kind, files } = job;
  byId("exam-failures").replaceChildren(
    ...failuresOf(job).map((failure) => make("p", { className: "notice" }, failure)),
  );
  byId("exam-fate").textContent = fateOf(job);
  byId("exam-to-class").hidden = kind !== "class";
  byId("exam-delete").hidden = byId("save-cleaned").hidden = kind === "class";
  const picker = byId<HTMLSelectElement>("exam-file");
  picker.replaceChildren(
    ...files.flatMap(({ name, error }, index) => (error ? [] : [make("option", { value: String(index) }, name)])),
  );
  let shown = ([...picker.options].find(({ value }) => value === inAddress("file")) ?? picker.options[0]).value;
  async function open(file: string): Promise<void> {
    try {
      const paper = await Paper.fetch(`${jobAddress(id)}/files/${file}`, nextFileSignal());
      new PaperView(paper, files[Number(file)].name);
      shown = file;
      setInAddress("file", files.length > 1 ? file : null);
    } finally {
      picker.value = shown;
    }
  }
  picker.onchange = reporting(byId("exam-status"), () => open(picker.value));
  await open(shown);
}
