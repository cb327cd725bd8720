import { type Command, InvalidArgumentError, Option } from "commander";
import { describeProblem } from "../base/describe-problem.ts";
import { ROLES, type Role, type VisionOptions, visionOptionsSchema } from "../exam/vision/options.ts";
import { wholeNumber } from "./engine.ts";

export interface VisionFlags {
  visionUrl?: string;
  visionModel?: string;
  visionRoles?: Role[];
  visionDoubtful?: boolean;
  visionTimeout?: number;
}

export function withVisionFlags(command: Command): Command {
  return command
    .option(
      "--vision-url <url>",
      "send each question's crop to this OpenAI-compatible API; its key is INKGRAPH_VISION_KEY",
    )
    .option("--vision-model <name>", "the vision model to ask there")
    .addOption(new Option("--vision-roles <list>", `any of ${ROLES.join(",")} (default: generator)`).argParser(roles))
    .option("--vision-doubtful", "ask only about the questions that are not ok")
    .option("--vision-timeout <seconds>", "how long to wait for a reply (default: 60)", wholeNumber(1, 3600));
}

/** The engine's option for those flags. Wrong ones end the command as a usage error. */
export function visionFrom(command: Command): VisionOptions | undefined {
  const flags = command.opts<VisionFlags>();
  const {
    visionUrl: url,
    visionModel: model,
    visionRoles,
    visionDoubtful: onlyDoubtful,
    visionTimeout: timeoutSeconds,
  } = flags;
  const given = { url, model, roles: visionRoles, onlyDoubtful, timeoutSeconds };
  if (Object.values(given).every((value) => value === undefined)) return undefined;
  if (url === undefined || model === undefined)
    command.error("error: a vision model needs both --vision-url and --vision-model");
  const { data, error } = visionOptionsSchema.safeParse(given);
  return data ?? command.error(`error: the vision model's ${describeProblem(error)}`);
}

function roles(text: string): Role[] {
  const names = text.split(",").map((name) => ROLES.find((role) => role === name.trim()));
  if (names.every((name) => name !== undefined)) return names;
  throw new InvalidArgumentError(`Expected some of ${ROLES.join(", ")}, parted by commas.`);
}
