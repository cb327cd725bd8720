import type { PupilPaper } from "../../export/class-result.ts";
import { correctedExam } from "./corrections.ts";
import type { JobFile } from "./job-file.ts";
import { asFileError } from "./schema.ts";

/** The corrected results of an ended job's files, and why any of them has none. */
export async function storedClass(files: JobFile[]): Promise<{ papers: PupilPaper[]; problems: string[] }> {
  const [papers, problems] = [[] as PupilPaper[], [] as string[]];
  for (const file of files) {
    const outcome = (await file.state()).error ?? (await correctedExam(file).catch(asFileError));
    if ("result" in outcome) papers.push({ name: file.stem, result: outcome.result });
    else problems.push(`${file.stem} is left out: ${outcome.detail}`);
  }
  return { papers, problems };
}
