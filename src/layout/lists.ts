// The items of one list have one role. The layout model judges each line alone, so they are made to agree afterwards.
import { maxBy, mean, sum } from "../base/stats.ts";
import { plainOf } from "../document/plain-text.ts";
import { hasRole, probabilityOf, type Roles } from "../document/roles.ts";
import { says } from "../exam/locale/index.ts";
import type { Cell } from "./cell.ts";
import { type Enumerator, enumeratorsOf, follows } from "./enumerators.ts";

/** Lines whose enumerators count up. */
interface List<C extends Cell = Cell> {
  cells: C[];
  first: Enumerator[];
  last: Enumerator[];
}

/** Whether a list's place shows it to be one of questions, or one within a question. */
type Depth = "outer" | "inner" | undefined;

const OPENINGS = ["question", "part", "option"] as const;
/** A line that is less likely to open anything is in no list, whatever it starts with. */
const LEAST_OPENING = 0.2;
/** In text heights: items that start this near to one another are at one depth, and ones this far in two columns. */
const [ALIGNED, DEEPEST] = [0.8, 6];

/** A photo makes a comma of many a dot. */
const NUMBERED = /^\d{1,2}\s?[.．、,，](?!\d)/;

/** New roles for the lines that are in lists, or head one. `cells` are in reading order. */
export function agreedRoles<C extends Cell>(cells: readonly C[]): Map<C, Roles | undefined> {
  const lists = listsAmong(cells);
  const hasNumberedList = lists.some(
    (list) => list.cells.length > 1 && list.cells.every((cell) => NUMBERED.test(plainOf(cell))),
  );
  const agreed = new Map<C, Roles | undefined>();
  for (const list of lists) {
    if (areRules(list, cells)) {
      for (const cell of list.cells)
        agreed.set(
          cell,
          cell.roles && { ...cell.roles, question: 0, part: 0, note: probabilityOf(cell, "question", "part", "note") },
        );
      continue;
    }
    const before = cells.slice(0, cells.indexOf(list.cells[0]));
    // A `1.` may have a shared stem above it, which the model takes for a question without a number.
    const isStem = (cell: Cell) => list.first[0].form === "1." && enumeratorsOf(plainOf(cell)).length === 0;
    const above = before.findLast((cell) => hasRole(cell, "heading") || (hasRole(cell, "question") && !isStem(cell)));
    const stem = hasNumberedList ? undefined : numberedStemOf(list, before);
    if (stem?.roles) {
      agreed.set(stem, { ...stem.roles, note: 0, question: probabilityOf(stem, "question", "note") });
      for (const cell of list.cells) agreed.set(cell, rolesIn(cell, list.cells, "inner"));
      continue;
    }
    const isSection = above !== undefined && headsQuestions(above, list);
    const depth = isSection ? "outer" : depthOf(list, lists, above);
    for (const cell of list.cells) agreed.set(cell, rolesIn(cell, list.cells, depth));
    if (isSection && above.roles)
      agreed.set(above, { ...above.roles, question: 0, heading: probabilityOf(above, "question", "heading") });
  }
  return agreed;
}

function listsAmong<C extends Cell>(cells: readonly C[]): List<C>[] {
  const lists: List<C>[] = [];
  for (const cell of cells.filter((one) => probabilityOf(one, ...OPENINGS) > LEAST_OPENING)) {
    const own = enumeratorsOf(plainOf(cell));
    const goingOn = ({ last }: List) => own.filter((one) => last.some((other) => follows(one, other)));
    const isAligned = ({ cells: items }: List) => Math.abs(items[items.length - 1].place[0] - cell.place[0]) < ALIGNED;
    // A list within a list may be numbered alike, and then only its indent tells them apart. Else the latest counts.
    const list = maxBy(lists.filter((one) => goingOn(one).length > 0).reverse(), (one) => Number(isAligned(one)));
    if (!list) {
      if (own.length > 0) lists.push({ cells: [cell], first: own, last: own });
      continue;
    }
    // Whatever began inside a question has ended when the next one starts.
    if (hasRole(cell, "question")) for (const inner of lists.slice(lists.indexOf(list) + 1)) inner.last = [];
    list.last = goingOn(list);
    list.cells.push(cell);
  }
  return lists;
}

/** A list that speaks of sitting the exam, with no question before it and some after, is the exam's rules. */
function areRules({ cells: items }: List, cells: readonly Cell[]): boolean {
  const isFirst = !cells.slice(0, cells.indexOf(items[0])).some((cell) => hasRole(cell, "question"));
  const isFollowed = cells.slice(cells.indexOf(items[items.length - 1]) + 1).some((cell) => hasRole(cell, "question"));
  return (
    isFirst &&
    isFollowed &&
    items.length > 1 &&
    items.filter((cell) => says("instructions", plainOf(cell))).length > items.length / 2
  );
}

/** A `(1)` and a `(2)` are the parts of the question above them, though a photo of one question shows no other to compare it with. */
function numberedStemOf<C extends Cell>({ cells, first }: List, before: readonly C[]): C | undefined {
  const isBracketed = first.some(({ form, value }) => value === 1 && /^[(（]1[)）]$/.test(form));
  if (!isBracketed || !cells.some((cell) => hasRole(cell, "question"))) return undefined;
  const stem = before.findLast(
    (cell) =>
      NUMBERED.test(plainOf(cell)) ||
      (hasRole(cell, "question") && !/^[(（]/.test(plainOf(cell))) ||
      (hasRole(cell, "heading") && enumeratorsOf(plainOf(cell)).length > 0),
  );
  return stem && hasRole(stem, "question", "note") && !says("instructions", plainOf(stem)) ? stem : undefined;
}

/** A heading has no parts, so what is numbered right under it are questions. So is a `1.` under a Chinese numeral. */
function headsQuestions(above: Cell, { cells, first }: List): boolean {
  if (cells.length < 2 || cells.some((cell) => hasRole(cell, "option"))) return false;
  const isSectionNumeral = enumeratorsOf(plainOf(above)).some(({ form }) => form.startsWith("一"));
  return first.some(({ form }) =>
    hasRole(above, "heading") ? form.includes("1") : isSectionNumeral && /^1\.?$/.test(form),
  );
}

function depthOf({ cells, first }: List, lists: readonly List[], above?: Cell): Depth {
  if (cells.length < 2) return undefined;
  const questions = lists.filter((other) => other.cells !== cells && other.cells.length > 1);
  const indentFrom = (cell: Cell) => cells[0].place[0] - cell.place[0];
  const isUnderQuestion = above && hasRole(above, "question") && questions.some((other) => other.cells.includes(above));
  if (
    isUnderQuestion &&
    first.some(({ value }) => value === 1) &&
    indentFrom(above) > ALIGNED &&
    indentFrom(above) < DEEPEST
  )
    return "inner";
  const isAlike = (other: List) =>
    other.cells.every((cell) => hasRole(cell, "question")) &&
    other.first[0].form === first[0].form &&
    Math.abs(indentFrom(other.cells[0])) < ALIGNED;
  return questions.some(isAlike) ? "outer" : undefined;
}

/** A line's roles, with its chance of opening anything shared out as its whole list has it. */
function rolesIn(cell: Cell, list: readonly Cell[], depth: Depth): Roles | undefined {
  const weights = OPENINGS.map((role) => {
    if (depth === (role === "question" ? "inner" : "outer")) return 0;
    const share = mean(list.map((one) => probabilityOf(one, role) / probabilityOf(one, ...OPENINGS)));
    // Squared, so that a list that is nearly split still takes a side.
    return share ** 2 + Number.EPSILON;
  });
  const shares = OPENINGS.map((role, at) => [role, (probabilityOf(cell, ...OPENINGS) * weights[at]) / sum(weights)]);
  return cell.roles && { ...cell.roles, ...Object.fromEntries(shares) };
}
