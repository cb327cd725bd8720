import { classResultSchema } from "../../../export/class-schema.ts";
import { classTable } from "../../../export/class-table.ts";
import { classFigures } from "../../../export/mistakes.ts";
import { storedClass } from "../../jobs/class.ts";
import { hasEnded } from "../../jobs/schema.ts";
import { runDirect } from "../direct.ts";
import { Problem } from "../problems.ts";
import { type Call, route } from "../route.ts";
import { fileParams, finishedExamOf, WORD } from "./job-files.ts";
import { jobOf, jobParams } from "./jobs.ts";

/** The table of a finished class job, with all corrections so far. */
export async function classOf(call: Call<{ id: string }>) {
  const [job, { store }] = [await jobOf(call), call.service.jobs];
  if (job.kind !== "class") throw new Problem("not-found", "this is only for class jobs");
  if (!hasEnded(await store.stateOf(job))) throw new Problem("not-finished", "the job has not ended yet");
  const files = store.filesOf(job);
  const { papers, problems } = await storedClass(files);
  const result = await runDirect(call, call.service.quickLane, "markClass", { papers, key: job.key?.entries });
  result.warnings.unshift(...problems, ...(job.key?.problems ?? []));
  const pupils = result.pupils.map((pupil) => ({ ...pupil, file: files.findIndex(({ stem }) => stem === pupil.name) }));
  return { result: { ...result, pupils }, papers, files };
}

export const classRoutes = [
  route({
    method: "get",
    path: "/v1/jobs/:id/class",
    summary: "A class's answers, marks and success rates",
    params: jobParams,
    gives: { "application/json": classResultSchema },
    handle: async (call) => (await classOf(call)).result,
  }),
  route({
    method: "get",
    path: "/v1/jobs/:id/class.csv",
    summary: "The same as a table for a spreadsheet",
    params: jobParams,
    gives: { "text/csv": null },
    async handle(call) {
      const { result } = await classOf(call);
      call.response.attachment("class.csv").send(classTable(result));
    },
  }),
  route({
    method: "get",
    path: "/v1/jobs/:id/files/:file/mistakes",
    summary: "A Word sheet of the questions that one pupil of a class got wrong",
    params: fileParams,
    gives: { [WORD]: null },
    async handle(call) {
      const [{ stem }, { result, papers, files }] = [await finishedExamOf(call), await classOf(call)];
      const pupil = result.pupils.find(({ name }) => name === stem);
      if (!pupil || pupil.total === null) throw new Problem("not-found", "this paper has no marks");
      const [figures, pictures] = [classFigures(result, papers), new Map<string, Uint8Array>()];
      for (const name of figures.flat()) {
        const owner = files.find((file) => name.startsWith(`${file.stem}.figure-`));
        if (owner) pictures.set(name, await owner.read(name));
      }
      const word = await runDirect(call, call.service.quickLane, "mistakes", { result, pupil, figures, pictures });
      call.response.attachment(`${stem}.mistakes.docx`).send(Buffer.from(word));
    },
  }),
];
