import fc from "fast-check";
import { allows, type Edge, RELATIONS, readingOrder, type SymbolTree } from "../../src/latex/tree.ts";

/** Any valid tree over the labels, however odd as mathematics. */
export function validTrees(labels: string[], relations: readonly Edge[2][] = RELATIONS): fc.Arbitrary<SymbolTree> {
  const symbol = fc.record({ label: fc.constantFrom(...labels), slot: fc.nat() });
  return fc.array(symbol, { minLength: 1, maxLength: 8 }).map((symbols) => {
    const tree: SymbolTree = { labels: [], edges: [] };
    for (const { label, slot } of symbols) {
      const free = tree.labels.flatMap((parentLabel, parent) =>
        relations
          .filter((relation) => allows(parentLabel, relation))
          .filter((relation) => !tree.edges.some((edge) => edge[0] === parent && edge[2] === relation))
          .map((relation): Edge => [parent, tree.labels.length, relation]),
      );
      if (free.length > 0) tree.edges.push(free[slot % free.length]);
      tree.labels.push(label);
    }
    return tree;
  });
}

/** The same for equal trees, however their symbols are numbered. */
export function shapeOf(tree: SymbolTree) {
  const order = readingOrder(tree);
  const edges = tree.edges.map(
    ([parent, child, relation]) => `${order.indexOf(parent)} ${relation} ${order.indexOf(child)}`,
  );
  return { labels: order.map((symbol) => tree.labels[symbol]), edges: edges.sort() };
}
