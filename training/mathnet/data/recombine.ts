import type { Random } from "../../../src/base/random.ts";
import { attach, type Edge, edgesAmong, readingOrder, rootOf, type SymbolTree } from "../../../src/latex/tree.ts";

const MOST_GRAFTED_SYMBOLS = 9;

/** `host` with one of its scripts, fraction parts or radicands replaced by a like part of `donor`, if both have one. */
export function graft(host: SymbolTree, donor: SymbolTree, random: Random): SymbolTree {
  const slots = host.edges.filter(([, , relation]) => relation !== "right");
  if (slots.length === 0) return host;
  const slot = random.pick(slots);
  const isScript = (edge: Edge) => edge[2] === "sub" || edge[2] === "sup";
  const parts = donor.edges.filter(
    (edge) => edge[2] !== "right" && (isScript(slot) ? edge[2] === slot[2] : !isScript(edge)),
  );
  if (parts.length === 0) return host;
  const part = subtree(donor, random.pick(parts)[1]);
  if (part.labels.length > MOST_GRAFTED_SYMBOLS) return host;
  const cut = { labels: host.labels, edges: host.edges.filter((edge) => edge !== slot) };
  return subtree(attach(cut, slot[0], slot[2], part), rootOf(host));
}

function subtree(tree: SymbolTree, top: number): SymbolTree {
  const kept = readingOrder(tree, top);
  return { labels: kept.map((symbol) => tree.labels[symbol]), edges: edgesAmong(tree.edges, kept) };
}
