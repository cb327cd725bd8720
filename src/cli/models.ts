import { Argument, Command } from "commander";
import { folderOf, isPulled, OPTIONAL_MODELS } from "../recognition/ocr/optional-models.ts";
import { pull } from "../recognition/ocr/pull.ts";
import { ProgressLine } from "./progress.ts";

const megabytes = (bytes: number): string => (bytes / 1e6).toFixed(1);

export function modelsCommand(): Command {
  const command = new Command("models").description("list and fetch optional models");
  command
    .command("list")
    .description("say which optional models are here")
    .action(() => {
      for (const model of OPTIONAL_MODELS)
        console.log(`${model.name}\t${isPulled(model) ? `in ${folderOf(model)}` : "not pulled"}\t${model.description}`);
    });
  command
    .command("pull")
    .description("fetch a model from its makers on huggingface.co, or from HF_ENDPOINT, and use it from now on")
    .addArgument(new Argument("<name>").choices(OPTIONAL_MODELS.map(({ name }) => name)))
    .option("-q, --quiet", "show no progress")
    .action(async (name: string, { quiet }: { quiet?: boolean }) => {
      const line = new ProgressLine(quiet);
      for (const model of OPTIONAL_MODELS.filter((one) => one.name === name)) {
        await pull(model, (file, bytes, total) =>
          line.update(`${file}: ${megabytes(bytes)}${total ? ` of ${megabytes(total)}` : ""} MB`),
        ).finally(() => line.clear());
        console.log(`${name} is in ${folderOf(model)}, and is used from now on. Remove that folder to go back.`);
      }
    });
  return command;
}
