// A set's `labels.tsv`, as a program writes it, a spreadsheet saves it or a person types it.
import { readFile } from "node:fs/promises";
import { join, parse as parsePath } from "node:path";
import { CsvError, parse } from "csv-parse/sync";
import { InputError } from "../base/errors.ts";
import { decodeText } from "./text.ts";

export interface LabelRow {
  /** The input's name, as `paths` has it. */
  name: string;
  path: string;
  /** The cells after the name, of which the first is the label. */
  cells: string[];
  /** The table and its line, for an error message. */
  place: string;
}

/** What errors call a set's inputs and its labels. */
interface Terms {
  input: string;
  label: string;
}

interface Row {
  cells: string[];
  line: number;
}

const NAME_HEADING = /^(?:(?:file|image|picture|input)?[ _]?(?:name|id|path)|file|image|picture|input)$/i;

/** The rows of a folder's table. `paths` gives the path of each input by its name, which has no extension. */
export async function readLabelTable(folder: string, paths: Map<string, string>, terms: Terms): Promise<LabelRow[]> {
  const table = join(folder, "labels.tsv");
  const bytes = await readFile(table).catch((cause) => {
    const expected = `expected a folder with a labels.tsv (name, tab, ${terms.label})`;
    throw new InputError("not-found", `${folder}: ${expected}`, { cause });
  });
  const nameOf = nameFinder([...paths.keys()]);
  const rows = rowsOf(decodeText(bytes)).filter(({ cells }) => cells.some((cell) => cell.trim()));
  const first = rows[0]?.cells[0].trim() ?? "";
  if (NAME_HEADING.test(first) && nameOf(first) === undefined) rows.shift();
  if (rows.length === 0) throw new InputError("empty", `${table}: there are no labels`);

  return rows.map(({ cells: [given, ...cells], line }) => {
    const place = `${table}, line ${line}`;
    if (cells.length === 0) throw new InputError("unreadable", `${place}: expected a name, a tab and ${terms.label}`);
    const name = nameOf(given);
    const path = name === undefined ? undefined : paths.get(name);
    if (name === undefined || !path)
      throw new InputError("not-found", `${place}: there is no ${terms.input} called ${given.trim()}`);
    return { name, path, cells, place };
  });
}

/** A program that quotes cells quotes all that hold a quotation mark. So one stray mark shows that none is quoted. */
function rowsOf(text: string): Row[] {
  const lines = text.split(/\r\n?|\n/);
  const quoted: Row[] = [];
  try {
    parse(lines.join("\n"), {
      trim: true,
      delimiter: "\t",
      relax_column_count: true,
      on_record: (cells, { lines: line }) => void quoted.push({ cells, line }),
    });
    // Marks that open one label and close a later one would swallow the rows between.
    if (!quoted.some(({ cells }) => cells.some((cell) => cell.includes("\n") && cell.includes("\t")))) return quoted;
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
  }
  return lines.map((line, index) => ({ cells: line.split("\t"), line: index + 1 }));
}

/** Finds a name that is padded, has its file's extension, or has lost its leading zeros to a spreadsheet. */
function nameFinder(names: string[]): (given: string) => string | undefined {
  const loose = (name: string) =>
    name
      .trim()
      .normalize("NFC")
      .replace(/^0+(?=\d+$)/, "");
  const exact = new Set(names);
  const alike = new Map<string, string | undefined>();
  // A spelling that two inputs share names neither.
  for (const name of names) alike.set(loose(name), alike.has(loose(name)) ? undefined : name);
  const find = (name: string) => (exact.has(name) ? name : alike.get(loose(name)));
  const stemOf = (file: string) => (/\.[a-z]{3,5}$/i.test(file) ? parsePath(file).name : file);
  return (given) => find(given) ?? find(given.trim()) ?? find(stemOf(given.trim()));
}
