import type { DocumentGraph } from "../document/graph.ts";
import type { DocumentNode } from "../document/nodes.ts";
import type { ModelLoader } from "../runtime/model.ts";
import type { Layers } from "./layers.ts";

export interface StageContext {
  readonly document: DocumentGraph;
  readonly model: ModelLoader;
  readonly signal: AbortSignal;
}

export interface PageContext extends StageContext {
  readonly page: DocumentNode<"page">;
  readonly layers: Layers;
}

interface StageDeclaration {
  /** What must exist before the stage runs: the names of layers, or of things in the graph. */
  readonly needs: readonly string[];
  /** What it reads if the pipeline has it, and so waits for, but can do without. */
  readonly uses?: readonly string[];
  /** Several stages may add the same thing. One that also needs it works on what the others have added. */
  readonly adds: readonly string[];
}

/** Runs once for each page, and sees that page alone: its pixels, and its part of the graph. */
export interface PageStage extends StageDeclaration {
  readonly scope: "page";
  run(context: PageContext): void | Promise<void>;
}

/** Runs once, after the last page, and sees only the graph. */
export interface DocumentStage extends StageDeclaration {
  readonly scope: "document";
  run(context: StageContext): void | Promise<void>;
}

export type Stage = PageStage | DocumentStage;

/** Makes a stage from its `options` in a pipeline's description. It throws if they are wrong. */
export type StageFactory = (options: Record<string, unknown>) => Stage;
