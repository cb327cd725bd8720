// Fractions, roots, limits and scripts, from where a layer's characters and a page's rules stand. Lengths are in ems.
import { runsOf } from "../../base/lists.ts";
import { maxBy } from "../../base/stats.ts";
import type { Step } from "../../document/glyph.ts";
import { type Box, centreOf, contains, grow, heightOf, overlapX, unionOf, widthOf } from "../../image/geometry.ts";
import type { SheetLayer } from "../dewarp/digital.ts";
import type { Item } from "../glyphs/grids.ts";
import { type Atom, AXIS_HEIGHT, DIGIT_HEIGHT } from "./atoms.ts";

/** The most paper between a bar and its part, and between the rows of that part, such as a letter and its exponent. */
const [BAR_GAP, ROW_GAP] = [0.7, 0.05];
/** A bar is at most so much wider than the wider of its parts, and that may stick out by so much. */
const [BAR_MARGIN, OVERHANG] = [1, 0.2];
/** Text this near beyond a rule's end goes on from what stands by the rule, which is then an underline. */
const WORD_GAP = 0.6;
/** An overline lies no higher than this over its letters, and its left end no further from a root's sign. */
const [OVERLINE_GAP, ROOT_GAP] = [0.3, 0.2];
/** A script is smaller than this against its base, and starts between these distances from its end. */
const [SMALLER, SCRIPT_FROM, SCRIPT_TO] = [0.9, -0.55, 0.3];
/** The least that a superscript is raised and a subscript lowered, and how far either may lie beyond its base's box. */
const [RAISED, LOWERED, BEYOND] = [0.17, 0.06, 0.5];
/** A word processor hardly lowers a subscript, but sets it smaller than this against its base. */
const WORD_SCRIPT = 0.72;
/** A longer rule over text, or between two runs of words, is a table's or a footer's. */
const [LONGEST_OVERLINE, LONGEST_WORDED_BAR] = [4, 12];
/** The widest gap within a script, and between a limit and its sign. */
const [SCRIPT_GAP, LIMIT_GAP] = [0.45, 0.55];
/** Baselines that differ by less than this are one. */
const LEVEL = 0.08;
const TAKES_LIMITS = /^(?:\\(?:sum|prod|int|big\w+|rightarrow|rightleftharpoons)|=|lim|max|min)$/;

/** Each atom's glyphs with their paths, and the marks that turned out to be parts of formulas. */
export function withStructure(given: Atom[], { rules, rootSigns }: SheetLayer): { glyphs: Item[]; explained: Box[] } {
  let atoms = given;
  const explained: Box[] = [];
  // Narrow ones first, since they may stand within wider ones.
  for (const mark of [...rules, ...rootSigns].sort((a, b) => widthOf(a) - widthOf(b))) {
    const found = rules.includes(mark) ? constructAt(mark, atoms) : drawnRoot(mark, atoms);
    if (!found) continue;
    atoms = [...atoms.filter((atom) => !found.used.includes(atom)), found.atom];
    explained.push(found.atom.box);
  }
  return { glyphs: withScripts(atoms).flatMap(({ glyphs }) => glyphs), explained };
}

type Found = { atom: Atom; used: Atom[] } | undefined;

const boxOf = (atoms: Atom[]): Box => unionOf(atoms.map(({ box }) => box));
const largestOf = (atoms: Atom[]): Atom => maxBy(atoms, ({ size }) => size) ?? atoms[0];

/** The glyphs of a construct's part, one step further in, and on the construct's own line. */
function part(atoms: Atom[], step: Step, { baseline, size }: Pick<Atom, "baseline" | "size">): Item[] {
  const digit = DIGIT_HEIGHT * size;
  return atoms
    .flatMap(({ glyphs }) => glyphs)
    .map((glyph) => ({ ...glyph, style: "formula", path: [step, ...glyph.path], axis: baseline - digit / 2, digit }));
}

function constructAt(bar: Box, atoms: Atom[]): Found {
  const [over, under] = [-1, 1].map((side) => besideBar(bar, atoms, side));
  if (under.length === 0) return undefined;
  const { size } = largestOf([...over, ...under]);
  const sign = atoms.find(({ label, box }) => label === "√" && contains(grow(bar, ROOT_GAP * size), [box[2], box[1]]));
  if (sign)
    return root(
      unionOf([sign.box, bar]),
      under,
      atoms.filter((atom) => atom !== sign),
      [sign],
    );
  const isWhole = (side: Atom[]) => side.length > 0 && !goesOn(side, atoms);
  const fills = (...sides: Atom[][]) =>
    Math.max(...sides.map((side) => widthOf(boxOf(side)))) > widthOf(bar) - BAR_MARGIN * size;
  const isProse = (side: Atom[]) => side.filter(({ glyphs }) => glyphs[0]?.style === "prose").length > side.length / 2;
  if (widthOf(bar) > LONGEST_WORDED_BAR * size && isProse(under)) return undefined;
  if (isWhole(over) && isWhole(under) && fills(over, under)) {
    const line = { baseline: centreOf(bar)[1] + AXIS_HEIGHT * size, size };
    const glyphs = [...part(withScripts(over), "numerator", line), ...part(withScripts(under), "denominator", line)];
    const box = unionOf([bar, boxOf(over), boxOf(under)]);
    return { atom: { ...line, glyphs, box, end: bar[2] }, used: [...over, ...under] };
  }
  const isClose = boxOf(under)[1] - bar[3] < OVERLINE_GAP * size;
  const isNearerAbove = over.length > 0 && bar[1] - boxOf(over)[3] < boxOf(under)[1] - bar[3];
  if (widthOf(bar) > LONGEST_OVERLINE * size || !isClose || isNearerAbove || !fills(under)) return undefined;
  const line = largestOf(under);
  const box = unionOf([bar, boxOf(under)]);
  return {
    atom: { ...line, label: undefined, glyphs: part(withScripts(under), "bar", line), box, end: bar[2] },
    used: under,
  };
}

/** What stands right over a bar (side -1) or under it, and within its ends. */
function besideBar(bar: Box, atoms: Atom[], side: number): Atom[] {
  const y = centreOf(bar)[1];
  const near = ({ box }: Atom) => side * (box[side > 0 ? 1 : 3] - y);
  const far = ({ box }: Atom) => side * (box[side > 0 ? 3 : 1] - y);
  const within = atoms
    .filter(({ box, size }) => box[0] > bar[0] - OVERHANG * size && box[2] < bar[2] + OVERHANG * size)
    .filter((atom) => near(atom) > -LEVEL * atom.size)
    .sort((a, b) => near(a) - near(b));
  const taken: Atom[] = [];
  for (const atom of within) {
    const reach = taken.length > 0 ? Math.max(...taken.map(far)) + ROW_GAP * atom.size : BAR_GAP * atom.size;
    if (near(atom) < reach) taken.push(atom);
  }
  return taken;
}

/** Whether a line of text runs on to either side of these atoms. */
function goesOn(some: Atom[], atoms: Atom[]): boolean {
  const [box, { baseline, size }] = [boxOf(some), largestOf(some)];
  return atoms.some(
    (atom) =>
      Math.abs(atom.baseline - baseline) < LEVEL * size &&
      overlapX(atom.box, box) > -WORD_GAP * size &&
      !some.includes(atom),
  );
}

function drawnRoot(sign: Box, atoms: Atom[]): Found {
  const body = atoms.filter(
    ({ box, size }) => contains(sign, centreOf(box)) && box[0] > sign[0] + AXIS_HEIGHT * size && box[1] > sign[1],
  );
  return body.length > 0 ? root(sign, body, atoms, []) : undefined;
}

function root(sign: Box, body: Atom[], atoms: Atom[], signs: Atom[]): Found {
  const line = largestOf(body);
  const hook: Box = [sign[0] - OVERHANG * line.size, sign[1] - OVERHANG * line.size, boxOf(body)[0], centreOf(sign)[1]];
  const index = atoms.filter(
    (atom) => atom.size < SMALLER * line.size && atom.box[2] > sign[0] && contains(hook, centreOf(atom.box)),
  );
  const glyphs = [...part(index, "index", line), ...part(withScripts(body), "root", line)];
  const box = unionOf([sign, boxOf(body)]);
  return {
    atom: { baseline: line.baseline, size: line.size, glyphs, box, end: sign[2] },
    used: [...body, ...index, ...signs],
  };
}

/** The smallest first, since a script may have scripts. */
function withScripts(given: Atom[]): Atom[] {
  let atoms = given;
  for (const size of [...new Set(given.map((atom) => Math.round(atom.size)))].sort((a, b) => a - b)) {
    const bases = atoms.filter((atom) => size < SMALLER * atom.size);
    const rows = runsOf(
      atoms.filter((atom) => Math.round(atom.size) === size).sort((a, b) => a.baseline - b.baseline),
      (a, b) => b.baseline - a.baseline < LEVEL * size,
    );
    const runs = rows.flatMap((row) =>
      runsOf(
        row.sort((a, b) => a.box[0] - b.box[0]),
        (a, b) => b.box[0] - a.box[2] < SCRIPT_GAP * size,
      ),
    );
    const attached = new Set(bases.length > 0 ? runs.filter((run) => attach(run, bases)).flat() : []);
    atoms = atoms.filter((atom) => !attached.has(atom));
  }
  return atoms;
}

/** Makes a run a limit or a script of one of the bases, if it stands as one. */
function attach(run: Atom[], bases: Atom[]): boolean {
  const [box, { baseline }] = [boxOf(run), run[0]];
  const near = bases.filter((base) => Math.max(base.box[1] - box[3], box[1] - base.box[3]) < LIMIT_GAP * base.size);
  const covered = near.filter(
    (base) =>
      overlapX(base.box, box) > widthOf(base.box) / 2 ||
      contains(base.box.with(1, -Infinity).with(3, Infinity) as Box, centreOf(box)),
  );
  const sign = covered
    .filter((base) => box[1] >= base.box[3] - 1 || box[3] <= base.box[1] + 1)
    .sort((a, b) => a.box[0] - b.box[0]);
  const isCentred = sign.length > 0 && Math.abs(centreOf(boxOf(sign))[0] - centreOf(box)[0]) < sign[0].size;
  if (isCentred && TAKES_LIMITS.test(sign.map(({ label }) => label).join("")))
    return hang(run, box[1] > sign[0].box[1] ? "below" : "above", asOneSign(sign));
  const stepFrom = ({ baseline: line, size, end, box: own }: Atom): Step | undefined => {
    // A charge may follow an index, as in SO₄²⁻.
    const start = box[0] > (end + own[2]) / 2 ? Math.max(end, own[2]) : end;
    const [gap, rise] = [(box[0] - start) / size, (line - baseline) / size];
    const isBeside =
      gap > SCRIPT_FROM && gap < SCRIPT_TO && box[0] > own[0] + widthOf(own) / 4 / (1 + heightOf(own) / size);
    if (!isBeside || baseline < own[1] - (BEYOND * size) / 2 || baseline > own[3] + BEYOND * size) return undefined;
    return rise > RAISED
      ? "sup"
      : rise < -LOWERED || (rise <= 0 && run[0].size < WORD_SCRIPT * size)
        ? "sub"
        : undefined;
  };
  const base = maxBy(near.filter(stepFrom), ({ end }) => -Math.abs(box[0] - end));
  const step = base && stepFrom(base);
  return !!step && hang(run, step, base);
}

/** The letters of a name such as lim become one glyph, so that its limit does not stand among them. */
function asOneSign([first, ...others]: Atom[]): Atom {
  if (others.length === 0 || !first.label || !/^[a-z]$/.test(first.label)) return first;
  const label = `\\${[first, ...others].map((atom) => atom.label).join("")}`;
  const [glyph] = first.glyphs;
  first.glyphs[0] = {
    ...glyph,
    label,
    style: "formula",
    box: boxOf([first, ...others]),
    classProbabilities: new Map([[label, 1]]),
  };
  for (const atom of others) atom.glyphs = [];
  return first;
}

function hang(run: Atom[], step: Step, base: Atom): true {
  // A small raised o after a number is how a word processor's user types degrees.
  const isDegree = step === "sup" && /\d/.test(base.label ?? "") && run.length === 1 && run[0].label === "o";
  const glyphs = part(run, step, base).map((glyph) => (isDegree ? { ...glyph, label: "\\circ" } : glyph));
  base.glyphs.push(...glyphs);
  if (step === "sup" || step === "sub") base.box = base.box.with(2, Math.max(base.box[2], boxOf(run)[2])) as Box;
  return true;
}
