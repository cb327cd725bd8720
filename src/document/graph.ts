import { MultiDirectedGraph } from "graphology";
import type { DocumentNode, NodeFields, NodeKind, Relation } from "./nodes.ts";

/** One thing that a stage decided, for the audit log. */
export interface Decision {
  stage: string;
  action: string;
  [detail: string]: unknown;
}

interface Store {
  graph: MultiDirectedGraph<{ node: DocumentNode }, { relation: Relation }>;
  warnings: string[];
  decisions: Decision[];
}

/**
 * A graph as plain data.
 * @internal
 */
export interface GraphData {
  nodes: DocumentNode[];
  edges: [from: string, relation: Relation, to: string][];
  warnings: string[];
  decisions: Decision[];
}

/** Everything known about one upload. Stages add to it; Markdown and JSON are views of it. */
export class DocumentGraph {
  #store: Store = { graph: new MultiDirectedGraph(), warnings: [], decisions: [] };
  #stage = "input";

  /**
   * The same document, with whatever is added through it credited to `stage`.
   * @internal
   */
  writtenBy(stage: string): DocumentGraph {
    const view = new DocumentGraph();
    view.#store = this.#store;
    view.#stage = stage;
    return view;
  }

  /** Adds a node, with a `contains` edge from `parent` if one is given. */
  add<Kind extends NodeKind>(kind: Kind, fields: NodeFields<Kind>, parent?: DocumentNode): DocumentNode<Kind> {
    const { graph } = this.#store;
    const node = { ...fields, id: `${kind}-${fields.page}.${graph.order}`, kind, stage: this.#stage } as DocumentNode;
    graph.addNode(node.id, { node });
    if (parent) this.link(parent, "contains", node);
    return node as DocumentNode<Kind>;
  }

  link(from: DocumentNode, relation: Relation, to: DocumentNode): void {
    this.#store.graph.addEdge(from.id, to.id, { relation });
  }

  /** Links each node to the one after it by `next`. */
  chain(nodes: readonly DocumentNode[]): void {
    for (let i = 1; i < nodes.length; i++) this.link(nodes[i - 1], "next", nodes[i]);
  }

  /** The nodes of the given kinds, in the order that they were added. */
  nodes<Kind extends NodeKind>(...kinds: Kind[]): DocumentNode<Kind>[] {
    const all = this.#store.graph.mapNodes((_, { node }) => node);
    return ofKind(all, kinds);
  }

  /** The nodes of a kind that `from` points to by `relation`, in the order that they were linked. */
  targets<Kind extends NodeKind>(from: DocumentNode, relation: Relation, kind: Kind): DocumentNode<Kind>[] {
    const { graph } = this.#store;
    const edges = graph.filterOutEdges(from.id, (_, edge) => edge.relation === relation);
    return this.#lookUp(
      edges.map((edge) => graph.target(edge)),
      kind,
    );
  }

  /** The nodes of a kind that point to `to` by `relation`, in the order that they were linked. */
  sources<Kind extends NodeKind>(to: DocumentNode, relation: Relation, kind: Kind): DocumentNode<Kind>[] {
    const { graph } = this.#store;
    const edges = graph.filterInEdges(to.id, (_, edge) => edge.relation === relation);
    return this.#lookUp(
      edges.map((edge) => graph.source(edge)),
      kind,
    );
  }

  /** Tells the user of something that makes the result less than whole. */
  warn(message: string): void {
    this.#store.warnings.push(message);
  }

  get warnings(): readonly string[] {
    return this.#store.warnings;
  }

  /** Notes a decision in the audit log. The details must be plain JSON. */
  record(action: string, details: Record<string, unknown> = {}): void {
    this.#store.decisions.push({ stage: this.#stage, action, ...details });
  }

  get decisions(): readonly Decision[] {
    return this.#store.decisions;
  }

  /** @internal */
  export(): GraphData {
    const { graph, warnings, decisions } = this.#store;
    const edges = graph.mapEdges((_, { relation }, from, to): GraphData["edges"][number] => [from, relation, to]);
    return { nodes: graph.mapNodes((_, { node }) => node), edges, warnings, decisions };
  }

  /**
   * Adds all of another page's graph.
   * @internal
   */
  import({ nodes, edges, warnings, decisions }: GraphData): void {
    for (const node of nodes) this.#store.graph.addNode(node.id, { node });
    for (const [from, relation, to] of edges) this.#store.graph.addEdge(from, to, { relation });
    this.#store.warnings.push(...warnings);
    this.#store.decisions.push(...decisions);
  }

  #lookUp<Kind extends NodeKind>(ids: string[], kind: Kind): DocumentNode<Kind>[] {
    const nodes = ids.map((id) => this.#store.graph.getNodeAttribute(id, "node"));
    return ofKind(nodes, [kind]);
  }
}

function ofKind<Kind extends NodeKind>(nodes: DocumentNode[], kinds: Kind[]): DocumentNode<Kind>[] {
  return nodes.filter((node) => kinds.includes(node.kind as Kind)) as DocumentNode<Kind>[];
}
