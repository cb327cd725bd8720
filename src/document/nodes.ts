import type { Box } from "../image/geometry.ts";

/** What every node has. */
export interface NodeBase {
  /** Counted from 1. */
  page: number;
  /** In pixels of the upload as a viewer shows it. */
  box: Box;
  /** From 0 to 1. */
  confidence: number;
}

/** Each kind of node with its own fields. A stage of your own can add a kind by declaration merging. */
export interface NodeKinds {
  page: object;
}

export type NodeKind = keyof NodeKinds;

export type NodeFields<Kind extends NodeKind> = NodeBase & NodeKinds[Kind];

export type DocumentNode<Kind extends NodeKind = NodeKind> = NodeFields<Kind> & {
  readonly id: string;
  readonly kind: Kind;
  /** The stage that made the node. */
  readonly stage: string;
};

/** The kinds of edge. */
export type Relation = "contains" | "next" | "illustrates";
