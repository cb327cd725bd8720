import type { DocumentGraph } from "../document/graph.ts";
import type { FindTarget } from "../exam/search/search.ts";
import { searchFor } from "../exam/search/search.ts";
import { type TextRun, textIndex } from "../exam/search/text-index.ts";
import { findResult } from "../export/find-result.ts";
import type { FindResult } from "../export/find-schema.ts";
import type { RunOptions } from "../pipeline/run.ts";
import { createPageNetwork } from "../recognition/glyphs/network.ts";
import type { ModelLoader } from "../runtime/model.ts";
import { inkMasks } from "./ink-masks.ts";

export interface FindOptions extends RunOptions {
  /** Also make the masks. */
  masks?: boolean;
}

export interface Findings {
  result: FindResult;
  /** By page: a PNG as large as the upload, white on the matches' ink and black elsewhere. */
  masks: Map<number, Uint8Array>;
}

const indexes = new WeakMap<DocumentGraph, TextRun[]>();

export async function find(
  read: () => Promise<{ document: DocumentGraph }>,
  target: FindTarget,
  load: ModelLoader,
  { masks }: FindOptions,
): Promise<Findings> {
  const search = searchFor(target);
  const { document } = await read();
  const index = indexes.get(document) ?? textIndex(document);
  indexes.set(document, index);
  const found = search(index);
  return {
    result: findResult(found),
    masks: masks ? await inkMasks(found, document, createPageNetwork(load)) : new Map(),
  };
}
