import { LAYOUT_MODEL } from "../../base/package-files.ts";
import type { DocumentGraph } from "../../document/graph.ts";
import type { DocumentNode } from "../../document/nodes.ts";
import { itemOf } from "../../layout/model/item.ts";
import { predictLayout } from "../../layout/model/network.ts";
import type { Successor } from "../../layout/reading-order.ts";
import type { ModelLoader } from "../../runtime/model.ts";

/** Gives each line and drawing of a page its roles, and says how likely one is to follow another. */
export async function layOut(
  document: DocumentGraph,
  page: DocumentNode<"page">,
  model: ModelLoader,
): Promise<Successor<DocumentNode>> {
  const nodes = [...document.targets(page, "contains", "line"), ...document.targets(page, "contains", "figure")];
  const { roles, successor } = await predictLayout(nodes.map(itemOf), model(LAYOUT_MODEL));
  for (const [at, node] of nodes.entries()) node.roles = roles[at];
  const places = new Map<DocumentNode, number>(nodes.map((node, at) => [node, at]));
  return (before, next) => successor(places.get(before) ?? 0, places.get(next) ?? 0);
}
