import { median, quantile } from "../src/base/stats.ts";
import { Inkgraph } from "../src/engine/inkgraph.ts";
import { percent } from "../src/eval/canon.ts";
import { loadExamSet } from "../src/eval/exam-set.ts";
import { comparableText } from "../src/eval/question-text.ts";
import { formulasIn, proseIn } from "../src/latex/delimiters.ts";
import { timed } from "./command.ts";

/** Four words, or six Chinese characters. */
const PHRASE = /(?:[A-Za-z]+ ){3}[A-Za-z]+|\p{Script=Han}{6}/gu;
const SHORTEST_FORMULA = 8;
const KINDS = {
  phrases: (text: string) => proseIn(text).flatMap((prose) => prose.match(PHRASE) ?? []),
  formulas: (text: string) =>
    formulasIn(text).flatMap((latex) => (latex.length >= SHORTEST_FORMULA ? `$${latex}$` : [])),
};
/** A page is also asked for one in so many of the other pages' phrases. */
const ABSENT_EVERY = 10;

const queriesIn = (text: string, kind: keyof typeof KINDS): string[] => KINDS[kind](text);

/** Looks for the phrases of a set's labels on their pages, and on pages that lack them. */
export async function benchFind(folder?: string): Promise<void> {
  if (!folder) throw new Error("expected a labelled set of pages");
  const set = await loadExamSet(folder);
  const everyPhrase = set.flatMap(({ truths }) => truths.flatMap(({ text }) => queriesIn(text, "phrases")));
  const outcomes = { phrases: [] as boolean[], formulas: [] as boolean[], absent: [] as boolean[] };
  const milliseconds: number[] = [];
  const engine = new Inkgraph();
  for (const [number, { path, truths }] of set.entries()) {
    const reading = await engine.exam(path);
    const matchesOf = async (query: string) => {
      const { result, seconds } = await timed(() => engine.find(reading, query));
      milliseconds.push(1000 * seconds);
      return result.result.matches;
    };
    for (const kind of ["phrases", "formulas"] as const) {
      for (const truth of truths.filter(({ legible }) => legible)) {
        for (const query of queriesIn(truth.text, kind))
          outcomes[kind].push((await matchesOf(query)).some(({ question }) => question === truth.number));
      }
    }
    const onPage = comparableText([...truths.map(({ text }) => text), reading.markdown].join(" "));
    for (const query of everyPhrase.filter((_, at) => (at + number) % ABSENT_EVERY === 0))
      if (!onPage.includes(comparableText(query))) outcomes.absent.push((await matchesOf(query)).length > 0);
  }
  await engine.close();
  for (const [kind, all] of Object.entries(outcomes))
    console.log(`${kind}: ${percent(all.filter(Boolean).length, all.length)}% of ${all.length} found`);
  console.log(
    `median ${median(milliseconds).toFixed(1)} ms, 99th percentile ${quantile(milliseconds, 0.99).toFixed(1)} ms`,
  );
}
