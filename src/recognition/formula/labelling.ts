import { allows, type Edge, RELATIONS, type SymbolTree } from "../../latex/tree.ts";
import type { GraphScores } from "./scores.ts";

/** How many children a symbol can have whatever its label. */
export const SURE_CHILDREN = RELATIONS.filter((relation) => allows("x", relation)).length;

interface Assignment {
  /** For each child, an index into `RELATIONS`. */
  relations: number[];
  score: number;
}

/**
 * The best labels and relations for given parents, with at most one child a relation and only relations that the
 * parent's label allows. Parents do not affect one another, so solving each exactly solves the whole.
 * Returns the index of a parent if it has more children than it can take.
 */
export function labelTree(parents: readonly number[], scores: GraphScores): SymbolTree | number {
  const labels: string[] = [];
  const edges: Edge[] = [];
  for (const parent of parents.keys()) {
    const children = [...parents.keys()].filter((child) => parents[child] === parent && child !== parent);
    const best = labelFamily(parent, children, scores);
    if (!best) return parent;
    labels.push(best.label);
    edges.push(...children.map((child, i): Edge => [parent, child, RELATIONS[best.relations[i]]]));
  }
  return { labels, edges };
}

/** Labels that allow the same relations. */
interface Kind {
  open: number[];
  labels: number[];
}

const KINDS = new WeakMap<readonly string[], Kind[]>();

function kindsIn(vocabulary: readonly string[]): Kind[] {
  const known = KINDS.get(vocabulary);
  if (known) return known;
  const kinds = new Map<string, Kind>();
  // Label 0 is "not a symbol".
  for (let label = 1; label < vocabulary.length; label++) {
    const open = [...RELATIONS.keys()].filter((relation) => allows(vocabulary[label], RELATIONS[relation]));
    kinds.set(open.join(), { open, labels: [...(kinds.get(open.join())?.labels ?? []), label] });
  }
  KINDS.set(vocabulary, [...kinds.values()]);
  return [...kinds.values()];
}

function labelFamily(parent: number, children: number[], scores: GraphScores) {
  if (children.length > RELATIONS.length) return undefined;
  const relationScores = children.map((child) => scores.relations(child, parent));
  const labelScores = scores.labels[parent];
  let best: (Assignment & { label: string }) | undefined;
  for (const { open, labels } of kindsIn(scores.vocabulary)) {
    let likeliest = labels[0];
    for (const label of labels) if (labelScores[label] > labelScores[likeliest]) likeliest = label;
    // No relation scores above 0.
    if (best && labelScores[likeliest] <= best.score) continue;
    const assignment = assign(relationScores, open);
    const score = labelScores[likeliest] + (assignment?.score ?? -Infinity);
    if (assignment && (!best || score > best.score))
      best = { relations: assignment.relations, label: scores.vocabulary[likeliest], score };
  }
  return best;
}

/** Gives each child a different one of the `open` relations. There are so few that all ways can be tried. */
function assign(scores: (readonly number[])[], open: number[]): Assignment | undefined {
  if (scores.length > open.length) return undefined;
  if (scores.length === 0) return { relations: [], score: 0 };
  let best: Assignment | undefined;
  for (const relation of open) {
    if (best && scores[0][relation] <= best.score) continue;
    const rest = assign(
      scores.slice(1),
      open.filter((other) => other !== relation),
    );
    const score = scores[0][relation] + (rest?.score ?? -Infinity);
    if (rest && (!best || score > best.score)) best = { relations: [relation, ...rest.relations], score };
  }
  return best;
}
