// `npm run bench -- NAME [FOLDER]`. With no name it runs the exam benchmark.
import { messageOf } from "../src/base/errors.ts";
import { benchBrush } from "./brush.ts";
import { benchChinese } from "./chinese.ts";
import { benchClass } from "./class.ts";
import { benchCleaning } from "./cleaning.ts";
import { benchCover } from "./cover.ts";
import { benchExam } from "./exam.ts";
import { benchFind } from "./find.ts";
import { benchKills } from "./kills.ts";
import { benchLimits } from "./limits.ts";
import { benchLoad } from "./load.ts";
import { benchMath } from "./math.ts";
import { benchPeers } from "./peers/compare.ts";
import { benchSynth } from "./synth.ts";
import { benchTurn } from "./turn.ts";
import { benchWordList } from "./word-list.ts";
import { benchWords } from "./words.ts";

const countOf = (text?: string): number | undefined => (text === undefined ? undefined : Number(text));

const BENCHMARKS: Record<string, (...args: string[]) => Promise<void>> = {
  exam: benchExam,
  peers: benchPeers,
  limits: benchLimits,
  find: benchFind,
  turn: benchTurn,
  cover: benchCover,
  cleaning: (pages) => benchCleaning(countOf(pages)),
  class: (pupils, seed, folder) => benchClass(countOf(pupils), countOf(seed), folder),
  math: benchMath,
  synth: (scale) => benchSynth(Number(scale ?? 1)),
  chinese: (lines) => benchChinese(countOf(lines)),
  words: benchWords,
  "word-list": benchWordList,
  brush: benchBrush,
  load: (folder, uploads) => benchLoad(folder, countOf(uploads)),
  kills: (pagesEach, kills) => benchKills(countOf(pagesEach), countOf(kills)),
};

const [name = "exam", ...args] = process.argv.slice(2);
try {
  if (!Object.hasOwn(BENCHMARKS, name)) throw new Error(`expected one of ${Object.keys(BENCHMARKS).join(", ")}`);
  await BENCHMARKS[name](...args);
} catch (error) {
  console.error(`bench ${name}: ${messageOf(error)}`);
  process.exitCode = 1;
}
