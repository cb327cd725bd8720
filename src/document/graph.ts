import { MultiDirectedGraph } from "graphology";
import type { DocumentNode, NodeFields, NodeKind, Relation } from "./nodes.ts";
import { addReleasedFields, typedFieldsOf } from "./released-fields.ts";
import { symbolsIn } from "./spans.ts";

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
  /** Starts each id, so that the graphs of two files share none. */
  scope: string;
  /** The number in the next id. */
  serial: number;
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
  serial?: number;
}

/** Everything known about one upload. Stages add to it; Markdown and JSON are views of it. */
export class DocumentGraph {
  #store: Store;
  #stage = "input";

  /** `scope` stands for the file that the document is read from. */
  constructor(scope = "") {
    this.#store = { graph: new MultiDirectedGraph(), warnings: [], decisions: [], scope, serial: 0 };
  }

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
    const node = { ...fields, id: this.#newId(kind, fields.page), kind, stage: this.#stage } as unknown as DocumentNode;
    this.#insert(node);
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

  /**
   * The same, in place of the order that they had.
   * @internal
   */
  chainAnew(nodes: readonly DocumentNode[]): void {
    const { graph } = this.#store;
    for (const { id } of nodes)
      for (const edge of graph.filterEdges(id, (_, { relation }) => relation === "next")) graph.dropEdge(edge);
    this.chain(nodes);
  }

  /**
   * Takes a node out, with its edges.
   * @internal
   */
  remove(node: DocumentNode): void {
    this.#store.graph.dropNode(node.id);
  }

  /** The nodes of the given kinds, in the order that they were added. */
  nodes<Kind extends NodeKind>(...kinds: Kind[]): DocumentNode<Kind>[] {
    const all = this.#store.graph.mapNodes((_, { node }) => node);
    return ofKind(all, kinds);
  }

  /** The nodes of the given kinds along their `next` edges. Where a chain ends, the earliest node that is left goes on. */
  inReadingOrder<Kind extends NodeKind>(...kinds: Kind[]): DocumentNode<Kind>[] {
    const { graph } = this.#store;
    const isNext = (_: string, { relation }: { relation: Relation }) => relation === "next";
    const starts = graph.filterNodes((id) => !graph.someInEdge(id, isNext));
    const ordered = new Set<string>();
    // The nodes of a cycle have no start.
    for (let id of [...starts, ...graph.nodes()]) {
      while (!ordered.has(id)) {
        ordered.add(id);
        const edge = graph.findOutEdge(id, isNext);
        if (edge) id = graph.target(edge);
      }
    }
    return this.#lookUp([...ordered], ...kinds);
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
    const nodes = graph.mapNodes((_, { node }) => typedFieldsOf(node));
    return { nodes, edges, warnings, decisions, serial: this.#store.serial };
  }

  /**
   * Adds all of another page's or file's graph.
   * @internal
   */
  import({ nodes, edges, warnings, decisions, serial = nodes.length }: GraphData): void {
    this.#store.serial = Math.max(this.#store.serial, serial);
    for (const node of nodes) this.#insert(node);
    for (const [from, relation, to] of edges) this.#store.graph.addEdge(from, to, { relation });
    this.#store.warnings.push(...warnings);
    this.#store.decisions.push(...decisions);
  }

  #insert(node: DocumentNode): void {
    this.#store.graph.addNode(node.id, { node });
    addReleasedFields(node, (spans) => {
      for (const symbol of symbolsIn(spans)) symbol.id ??= this.#newId("text", node.page);
    });
  }

  /** Each page's graph counts by itself, so the page's number is a part of it. */
  #newId(kind: string, page: number): string {
    const { scope } = this.#store;
    return `${scope && `${scope}/`}${kind}-${page}.${this.#store.serial++}`;
  }

  #lookUp<Kind extends NodeKind>(ids: string[], ...kinds: Kind[]): DocumentNode<Kind>[] {
    const nodes = ids.map((id) => this.#store.graph.getNodeAttribute(id, "node"));
    return ofKind(nodes, kinds);
  }
}

function ofKind<Kind extends NodeKind>(nodes: DocumentNode[], kinds: Kind[]): DocumentNode<Kind>[] {
  return nodes.filter((node) => kinds.includes(node.kind as Kind)) as DocumentNode<Kind>[];
}
