import { allows, type Edge, RELATIONS, type SymbolTree } from "../latex/tree.ts";
import { type GraphScores, indexOfMax } from "./scores.ts";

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

function labelFamily(parent: number, children: number[], scores: GraphScores) {
  if (children.length > RELATIONS.length) return undefined;
  const relationScores = children.map((child) => scores.relations(child, parent));
  let best: (Assignment & { label: string }) | undefined;
  const consider = (index: number) => {
    const label = scores.vocabulary[index];
    const open = [...RELATIONS.keys()].filter((relation) => allows(label, RELATIONS[relation]));
    const assignment = assign(relationScores, open);
    const score = scores.labels[parent][index] + (assignment?.score ?? -Infinity);
    if (assignment && (!best || score > best.score)) best = { ...assignment, label, score };
  };
  // Label 0 is "not a symbol". No relation scores above 0, so most labels cannot beat the likeliest.
  const likeliest = indexOfMax(scores.labels[parent], 1);
  consider(likeliest);
  for (let index = 1; index < scores.vocabulary.length; index++) {
    const isHopeless = best !== undefined && scores.labels[parent][index] <= best.score;
    if (index !== likeliest && !isHopeless) consider(index);
  }
  return best;
}

/** Gives each child a different one of the `open` relations. There are so few that all ways can be tried. */
function assign(scores: (readonly number[])[], open: number[]): Assignment | undefined {
  if (scores.length > open.length) return undefined;
  if (scores.length === 0) return { relations: [], score: 0 };
  let best: Assignment | undefined;
  for (const relation of open) {
    const rest = assign(
      scores.slice(1),
      open.filter((other) => other !== relation),
    );
    const score = scores[0][relation] + (rest?.score ?? -Infinity);
    if (rest && (!best || score > best.score)) best = { relations: [relation, ...rest.relations], score };
  }
  return best;
}
