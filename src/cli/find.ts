import { parse } from "node:path";
import { Command, InvalidArgumentError } from "commander";
import { messageOf } from "../base/errors.ts";
import { checkWritable, writeFiles } from "../base/write-files.ts";
import type { FindTarget } from "../exam/search/search.ts";
import { searchFor } from "../exam/search/search.ts";
import type { Box } from "../image/geometry.ts";
import { readStream } from "../input/bytes.ts";
import { type EngineFlags, wholeNumber, withEngine, withEngineFlags } from "./engine.ts";

interface Flags extends EngineFlags {
  box?: Box;
  page?: number;
  out?: string;
}

function parseBox(text: string): Box {
  const edges = text.split(",").map((edge) => (edge.trim() ? Number(edge) : Number.NaN));
  if (edges.length === 4 && edges.every(Number.isFinite) && edges[0] < edges[2] && edges[1] < edges[3])
    return edges as Box;
  throw new InvalidArgumentError("Expected left,top,right,bottom in pixels.");
}

export function findCommand(): Command {
  const command = new Command("find")
    .description("find where a text or formula stands on a page, printed or handwritten, or read what is in a box")
    .argument("<image>", "a photo, scan or PDF, or - for standard input")
    .argument("[query]", "text, LaTeX, or text with formulas between $ signs")
    .option("--box <edges>", "in place of a query: left,top,right,bottom", parseBox)
    .option("--page <n>", "the page that the box is on (default: 1)", wholeNumber(1, 1e6))
    .option("-o, --out <dir>", "write NAME.matches.json here, and NAME.mask-PAGE.png with the matches' ink");

  function targetOf(query: string | undefined, { box, page }: Flags): FindTarget {
    if (box && query === undefined) return { box, page };
    if (box || page || query === undefined)
      return command.error("error: give either a query, or --box with its --page");
    try {
      searchFor({ query });
      return { query };
    } catch (error) {
      return command.error(`error: ${messageOf(error)}`);
    }
  }

  return withEngineFlags(command).action(async (path: string, query: string | undefined, flags: Flags) => {
    const target = targetOf(query, flags);
    if (flags.out !== undefined) await checkWritable(flags.out);
    const [input, name] = path === "-" ? [await readStream(process.stdin), "stdin"] : [path, parse(path).name];
    const { result, masks } = await withEngine(flags, (engine) =>
      engine.find(input, target, { masks: flags.out !== undefined }).catch((error) => {
        throw new Error(`${path}: ${messageOf(error)}`);
      }),
    );
    const json = `${JSON.stringify(result)}\n`;
    if (flags.out === undefined) return void process.stdout.write(json);
    const pictures = [...masks].map(([page, png]) => [`${name}.mask-${page}.png`, png] as [string, Uint8Array]);
    await writeFiles(flags.out, [...pictures, [`${name}.matches.json`, json]]);
  });
}
