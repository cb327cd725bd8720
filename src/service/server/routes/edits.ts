import { z } from "zod";
import { type Edit, obstacleTo, withEdit } from "../../../export/edits.ts";
import { type ExamResult, examResultSchema, questionSchema } from "../../../export/exam-schema.ts";
import { addEdit, correctedExam, correctionSchema, editSchema } from "../../jobs/corrections.ts";
import { Problem } from "../problems.ts";
import { type Call, route } from "../route.ts";
import { fileParams, finishedExamOf, setRevision } from "./job-files.ts";

function emptiesQuestion(edit: Edit): boolean {
  const texts = edit.kind === "split" ? edit.texts : edit.kind === "correct" || edit.kind === "add" ? [edit.text] : [];
  return texts.some((text) => text?.trim() === "");
}

/** With `If-Match`, only the revision that the caller has seen is edited. Without, the latest is. */
async function makeEdit(call: Call<z.output<typeof fileParams>>, edit: Edit): Promise<ExamResult> {
  const [file, expected] = [await finishedExamOf(call), call.request.get("If-Match")];
  for (;;) {
    const exam = await correctedExam(file);
    // A proxy that compresses marks a tag as weak.
    if (expected && expected !== "*" && expected.replace(/^W\//, "") !== `"${exam.revision}"`)
      throw new Problem("changed", "the file has been edited since it was fetched; fetch it again");
    const obstacle = obstacleTo(edit, exam);
    if (obstacle) throw new Problem("not-found", obstacle);
    if (emptiesQuestion(edit))
      throw new Problem("bad-request", "a question's text cannot be empty; remove the question instead");
    const after = withEdit(exam, edit);
    if (!(await addEdit(file, exam.revision, edit))) continue;
    setRevision(call.response, { ...after, revision: exam.revision + 1 });
    return after.result;
  }
}

export const editRoutes = [
  route({
    method: "patch",
    path: "/v1/jobs/:id/files/:file/questions/:question",
    summary: "Correct a question. The reading stays in the audit log",
    params: fileParams.extend({
      question: z.coerce.number().int().min(0).describe("The question's place in the result, from 0"),
    }),
    body: correctionSchema,
    gives: { "application/json": questionSchema },
    async handle(call) {
      const { question } = call.params;
      return (await makeEdit(call, { kind: "correct", question, ...call.body })).questions[question];
    },
  }),
  route({
    method: "post",
    path: "/v1/jobs/:id/files/:file/edits",
    summary: "Correct, add, remove, split or merge questions, correct a passage, or undo. Send the ETag as If-Match",
    params: fileParams,
    body: editSchema,
    gives: { "application/json": examResultSchema },
    handle: (call) => makeEdit(call, call.body),
  }),
];
