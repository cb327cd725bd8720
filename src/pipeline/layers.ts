import { PipelineError } from "../base/errors.ts";
import type { PageImage } from "../input/page-image.ts";
import type { Writing } from "../input/writing.ts";
import type { Sheet } from "../recognition/dewarp/sheet.ts";
import type { PreparedInk } from "../recognition/formula/prepare.ts";
import type { PrintLayer } from "./released-layers.ts";

/** The working data that a page's stages hand on. A stage of your own can add a layer by declaration merging. */
export interface LayerTypes {
  /** The page as it was uploaded. */
  image: PageImage;
  /** The page upright, flat and evenly lit. Its transform starts from the upload's pixels. */
  sheet: Sheet;
  /** The sheet's inks apart, in grey, and the glyphs that were seen on it. */
  print: PrintLayer;
  /** Handwritten mathematics as it was uploaded. */
  writing: Writing;
  /** That writing as both strokes and pixels; null if there is none. */
  ink: PreparedInk | null;
}

/** One page's pixels and other bulky data. Unlike the graph, they are dropped when the page is done. */
export class Layers {
  readonly #values: Partial<LayerTypes>;

  constructor(given: Partial<LayerTypes> = {}) {
    this.#values = { ...given };
  }

  get<Name extends keyof LayerTypes>(name: Name): LayerTypes[Name] {
    const value = this.#values[name];
    if (value === undefined) throw new PipelineError(`no stage has set the layer "${name}"; is it among the needs?`);
    return value as LayerTypes[Name];
  }

  set<Name extends keyof LayerTypes>(name: Name, value: LayerTypes[Name]): void {
    this.#values[name] = value;
  }
}
