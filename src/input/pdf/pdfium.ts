// PDFium's C interface, in WebAssembly.
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import type { WrappedPdfiumModule } from "@embedpdf/pdfium";

/** What Emscripten's module has, beyond what its types say. */
interface Memory {
  HEAPU8: Uint8Array;
  wasmExports: { malloc(size: number): number; free(pointer: number): void };
}

/** Room for what a call writes back: a few numbers, or a font's name. */
const SCRATCH_BYTES = 256;

export class Pdfium {
  readonly #memory: Memory;
  readonly #scratch: number;

  constructor(readonly api: WrappedPdfiumModule) {
    this.#memory = api.pdfium as unknown as Memory;
    this.#scratch = this.allocate(SCRATCH_BYTES);
  }

  allocate(size: number): number {
    const pointer = this.#memory.wasmExports.malloc(size);
    if (!pointer) throw new Error("it needs more memory than there is");
    return pointer;
  }

  free(pointer: number): void {
    this.#memory.wasmExports.free(pointer);
  }

  /** A view of its memory, which holds until the next call. */
  bytes(pointer: number, length: number): Uint8Array {
    return this.#memory.HEAPU8.subarray(pointer, pointer + length);
  }

  /** The numbers that a call writes through `count` pointers. For a struct, it takes the first alone. */
  numbers(type: "Float64" | "Float32" | "Int32", count: number, call: (...pointers: number[]) => unknown): number[] {
    const size = type === "Float64" ? 8 : 4;
    const pointers = Array.from({ length: count }, (_, at) => this.#scratch + size * at);
    this.bytes(this.#scratch, size * count).fill(0);
    call(...pointers);
    const view = new DataView(this.#memory.HEAPU8.buffer);
    return pointers.map((pointer) => view[`get${type}`](pointer, true));
  }

  /** The string that a call writes into a buffer. Each such call gives the length that it needs. */
  string(encoding: "utf8" | "utf16le", call: (buffer: number, length: number) => number): string {
    const length = call(0, 0);
    const buffer = this.allocate(length + 1);
    call(buffer, length);
    const text = Buffer.from(this.bytes(buffer, length)).toString(encoding);
    this.free(buffer);
    return text.replace(/\0+$/, "");
  }
}

let loaded: Promise<Pdfium> | undefined;

export function loadPdfium(): Promise<Pdfium> {
  loaded ??= (async () => {
    const { init } = await import("@embedpdf/pdfium");
    const api = await init({
      wasmBinary: await readFile(createRequire(import.meta.url).resolve("@embedpdf/pdfium/pdfium.wasm")),
    });
    api.PDFiumExt_Init();
    return new Pdfium(api);
  })();
  return loaded;
}
