import { readdir, readFile } from "node:fs/promises";
import { join, parse } from "node:path";
import { z } from "zod";
import { describeProblem } from "../base/describe-problem.ts";
import { InputError } from "../base/errors.ts";
import { isMeantAsPage } from "../input/format.ts";

const truthSchema = z.object({
  number: z.coerce.string().optional(),
  type: z.string(),
  text: z.string(),
  legible: z.boolean().default(true),
  figures: z.number().optional(),
  answer: z.string().nullish(),
});

/** A question as a set's label gives it. */
export type Truth = z.infer<typeof truthSchema>;

/** The pages of a folder that have labels: `NAME.json` beside `NAME.jpg`, or any other format. */
export async function loadExamSet(folder: string): Promise<{ name: string; path: string; truths: Truth[] }[]> {
  const files = await readdir(folder).catch((cause) => {
    throw new InputError("not-found", `${folder}: expected a folder of labelled pages`, { cause });
  });
  const labels = files.filter((file) => file.endsWith(".json")).sort();
  if (labels.length === 0) throw new InputError("empty", `${folder}: the folder holds no labels (NAME.json)`);
  const set = [];
  for (const label of labels) {
    const { name } = parse(label);
    const page = files.find((file) => parse(file).name === name && isMeantAsPage(file, new Uint8Array()));
    if (!page) throw new InputError("not-found", `${join(folder, label)}: there is no page of that name`);
    set.push({ name, path: join(folder, page), truths: await readTruths(join(folder, label)) });
  }
  return set;
}

async function readTruths(path: string): Promise<Truth[]> {
  try {
    const label = JSON.parse(new TextDecoder().decode(await readFile(path)));
    return z.object({ questions: z.array(truthSchema) }).parse(label).questions;
  } catch (error) {
    throw new InputError("unreadable", `${path}: ${describeProblem(error)}`, { cause: error });
  }
}
