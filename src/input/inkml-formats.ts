// Which channels a trace has. InkML gives them in a `traceFormat`, which a trace reaches through contexts and references.
import { InputError } from "../base/errors.ts";
import { quoted } from "./pen-strokes.ts";
import { descendantsOf, type XmlElement } from "./xml.ts";

/** Where a coordinate stands among a point's values, and -1 if it grows leftwards or upwards. */
export interface Axis {
  column: number;
  sign: 1 | -1;
}

/** No real file's contexts inherit through more, and those in a circle never end. */
const MAX_INHERITANCE = 100;

export const idOf = ({ attributes }: XmlElement): string | undefined => attributes["xml:id"] ?? attributes.id;

/** X and Y. With no format, they come in that order. */
export function axesOf(format?: XmlElement): Axis[] {
  const channels = format?.children.filter(({ name }) => name === "channel") ?? [];
  return ["X", "Y"].map((axis, usual) => {
    if (channels.length === 0) return { column: usual, sign: 1 };
    const column = channels.findIndex(({ attributes }) => attributes.name?.toUpperCase() === axis);
    if (column < 0)
      throw new InputError("unreadable", `the traceFormat at line ${format?.line} lacks an X or a Y channel`);
    return { column, sign: channels[column].attributes.orientation === "-ve" ? -1 : 1 };
  });
}

/** The trace formats of one file. */
export class TraceFormats {
  readonly #all: XmlElement[] = [];
  /** By the element's name and its id, as in `context#pen`. */
  readonly #named = new Map<string, XmlElement>();
  /** What each context outside the definitions came to, since it may have inherited from the one before it. */
  readonly #settled = new Map<XmlElement, XmlElement | undefined>();

  constructor(root: XmlElement) {
    for (const element of descendantsOf(root)) {
      if (element.name === "traceFormat") this.#all.push(element);
      if (idOf(element)) this.#named.set(`${element.name}#${idOf(element)}`, element);
    }
  }

  /** The file's format, if it has just one. */
  get only(): XmlElement | undefined {
    return this.#all.length === 1 ? this.#all[0] : undefined;
  }

  /** The format that an element is, holds or refers to; or else the one that is `current` where it stands. */
  of(element: XmlElement, current: XmlElement | undefined): XmlElement | undefined {
    const format = this.#follow(element, current, 0);
    if (element.name === "context") this.#settled.set(element, format);
    return format;
  }

  #follow(element: XmlElement, current: XmlElement | undefined, steps: number): XmlElement | undefined {
    if (element.name === "traceFormat") return element;
    if (this.#settled.has(element)) return this.#settled.get(element);
    if (steps > MAX_INHERITANCE)
      throw new InputError("unreadable", `the context at line ${element.line} inherits without end`);
    const isHolder = element.name === "context" || element.name === "inkSource";
    for (const kind of ["traceFormat", "inkSource", "context"]) {
      const child = isHolder ? element.children.find(({ name }) => name === kind) : undefined;
      const id = element.attributes[`${kind}Ref`]?.replace(/^#/, "");
      if (!child && !id) continue;
      const source = child ?? this.#named.get(`${kind}#${id}`);
      if (!source) return this.#missing(element, kind, id);
      const format = this.#follow(source, undefined, steps + 1);
      if (format || kind === "context") return format;
    }
    return current;
  }

  /** A reference that leads nowhere does no harm unless there is a choice of formats. */
  #missing({ name, line }: XmlElement, kind: string, id: string): undefined {
    if (this.#all.length <= 1 || /^Default(?:Context|TraceFormat)$/.test(id)) return undefined;
    throw new InputError(
      "unreadable",
      `the ${name} at line ${line} refers to a ${kind} ${quoted(id)} that is not there`,
    );
  }
}
