import { groupBy } from "../../../src/base/lists.ts";
import { mean, median, quantile } from "../../../src/base/stats.ts";
import { type Box, centreOf, heightOf, unionOf, widthOf } from "../../../src/image/geometry.ts";
import { type Formula, treeOf } from "../../../src/ink/formula.ts";
import { boundsOf, longerSide } from "../../../src/ink/strokes.ts";
import {
  type Children,
  childrenOf,
  FRACTION_BAR,
  ROOT_SIGN,
  readingOrder,
  rootOf,
  rowFrom,
} from "../../../src/latex/tree.ts";
import { type Measure, type Measures, type Role, roleOf, type Spread } from "../../../src/synth/layout/measures.ts";
import { ALPHABET, type Zone } from "../../../src/synth/pen/alphabet.ts";

type Observation = [Measure, number];

/** A row's unit and baseline depend on its symbols' usual sizes, and those on the rows: a few rounds settle both. */
const ROUNDS = 3;
const MIN_OBSERVATIONS = 15;

/** How people size and space what they write: the typical value and the scatter of every measure. */
export function measureLayout(formulas: readonly Formula[]): Measures {
  let measures: Measures = {};
  for (let round = 0; round < ROUNDS; round++) {
    const observations = formulas.flatMap((formula) => new Survey(formula, measures).observe());
    const groups = [...groupBy(observations, ([measure]) => measure)]
      .filter(([, group]) => group.length >= MIN_OBSERVATIONS)
      .sort(([a], [b]) => (a < b ? -1 : 1));
    measures = Object.fromEntries(groups.map(([measure, group]) => [measure, spreadOf(group.map(([, x]) => x))]));
  }
  return measures;
}

/** By median and quartiles, since some of the labels are wrong. */
function spreadOf(values: number[]): Spread {
  const deviation = (quantile(values, 0.75) - quantile(values, 0.25)) / 1.35;
  return [Number(median(values).toFixed(3)), Number(deviation.toFixed(3))];
}

/** One baseline of a formula: the height of a digit there, and where the baseline runs. */
interface Line {
  symbols: number[];
  /** The symbols that are not stretched over others, and those of them that have a height to judge by. */
  plain: number[];
  upright: number[];
  unit: number;
  slope: number;
  baselineAt(x: number): number;
}

/** The measurements of one formula. */
class Survey {
  readonly #labels: string[];
  readonly #boxes: Box[];
  readonly #children: Children[];
  readonly #found: Observation[] = [];

  constructor(
    private readonly formula: Formula,
    private readonly usual: Measures,
  ) {
    this.#labels = treeOf(formula).labels;
    this.#boxes = formula.glyphs.map(({ strokes }) => boundsOf(strokes));
    this.#children = childrenOf(treeOf(formula));
  }

  observe(): Observation[] {
    const starts = this.formula.edges.filter(([, , relation]) => relation !== "right").map(([, child]) => child);
    for (const first of [rootOf(treeOf(this.formula)), ...starts]) {
      const line = this.#line(first);
      if (!line || line.upright.length < 2) continue;
      if (line.upright.length >= 4) this.#observeSymbols(line);
      for (const symbol of line.symbols) this.#observeAround(symbol, line);
    }
    return this.#found.filter(([, value]) => Number.isFinite(value));
  }

  #zone(symbol: number): Zone {
    const label = this.#labels[symbol];
    const zone = ALPHABET.get(label) as Zone;
    const size = Math.exp(this.usual[`size ${label}`]?.[0] ?? Math.log(zone.size));
    return { ...zone, size, centre: this.usual[`centre ${label}`]?.[0] ?? zone.centre };
  }

  #isGroup(symbol: number): boolean {
    const label = this.#labels[symbol];
    return label === ROOT_SIGN || (label === FRACTION_BAR && this.#children[symbol].over !== undefined);
  }

  #line(first: number | undefined): Line | undefined {
    const symbols = rowFrom(this.#children, first);
    const plain = symbols.filter((symbol) => ALPHABET.has(this.#labels[symbol]) && !this.#isGroup(symbol));
    const upright = plain.filter(
      (symbol) => ["digit", "letter"].includes(this.#role(symbol)) && this.#zone(symbol).upright,
    );
    if (upright.length === 0) return undefined;
    const unit = Math.exp(mean(upright.map((i) => Math.log(heightOf(this.#boxes[i]) / this.#zone(i).size))));
    const xs = upright.map((i) => centreOf(this.#boxes[i])[0]);
    const ys = upright.map((i) => centreOf(this.#boxes[i])[1] - unit * this.#zone(i).centre);
    const [meanX, meanY] = [mean(xs), mean(ys)];
    const fitted = mean(xs.map((x, i) => (x - meanX) * (ys[i] - meanY))) / mean(xs.map((x) => (x - meanX) ** 2));
    const slope = upright.length >= 4 ? fitted : 0;
    return { symbols, plain, upright, unit, slope, baselineAt: (x) => meanY + slope * (x - meanX) };
  }

  #role(symbol: number): Role {
    return this.#isGroup(symbol) ? "group" : roleOf(this.#labels[symbol]);
  }

  /** The box of a symbol and all that hangs from it, what follows on its line included. */
  #extent(first: number): Box {
    return unionOf(readingOrder(treeOf(this.formula), first).map((symbol) => this.#boxes[symbol]));
  }

  #observeSymbols({ plain, unit, slope, baselineAt }: Line): void {
    this.#found.push(["slope", slope]);
    // CROHME labels a full stop and a centred dot alike, so it can teach the place of neither.
    for (const symbol of plain.filter((index) => this.#labels[index] !== ".")) {
      const box = this.#boxes[symbol];
      const [x, y] = centreOf(box);
      const size = this.#zone(symbol).upright ? heightOf(box) : longerSide(box);
      this.#found.push([`size ${this.#labels[symbol]}`, Math.log(size / unit)]);
      this.#found.push([`centre ${this.#labels[symbol]}`, (y - baselineAt(x)) / unit]);
    }
  }

  #observeAround(symbol: number, line: Line): void {
    const { right, sub, sup, over, under, inside } = this.#children[symbol];
    const box = this.#boxes[symbol];
    const note = (measure: Measure, length: number) => this.#found.push([measure, length / line.unit]);
    const noteScale = (measure: Measure, first: number) => note(measure, this.#line(first)?.unit ?? Number.NaN);

    if (right !== undefined) {
      const end = Math.max(box[2], ...[sub, sup].map((script) => (script === undefined ? 0 : this.#extent(script)[2])));
      note(`gap ${this.#role(symbol)} ${this.#role(right)}`, this.#boxes[right][0] - end);
    }
    for (const script of [sub, sup]) {
      if (script === undefined || !line.upright.includes(symbol)) continue;
      const offset = (this.#line(script)?.baselineAt(box[2]) ?? Number.NaN) - line.baselineAt(box[2]);
      note(script === sub ? "sub.sink" : "sup.rise", script === sub ? offset : -offset);
      note("script.gap", this.#boxes[script][0] - box[2]);
      noteScale("script.scale", script);
    }
    if (inside !== undefined) {
      note("root.clearance", this.#extent(inside)[1] - box[1]);
      note("root.overhang", box[2] - this.#extent(inside)[2]);
    } else if (this.#isGroup(symbol) && over !== undefined && under !== undefined) {
      const [top, bottom] = [this.#extent(over), this.#extent(under)];
      note("axis", centreOf(box)[1] - line.baselineAt(centreOf(box)[0]));
      note("fraction.above", box[1] - top[3]);
      note("fraction.below", bottom[1] - box[3]);
      note("fraction.overhang", (widthOf(box) - Math.max(widthOf(top), widthOf(bottom))) / 2);
      note("fraction.shift", centreOf(top)[0] - centreOf(box)[0]);
      for (const part of [over, under]) noteScale("fraction.scale", part);
    } else if (under !== undefined) {
      note("limit.gap", this.#extent(under)[1] - box[3]);
      noteScale("limit.scale", under);
    }
  }
}
