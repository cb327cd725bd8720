// Which of an InkML file's traces are ink on the page, and in which format each is.
import { InputError } from "../base/errors.ts";
import { idOf, type TraceFormats } from "./inkml-formats.ts";
import type { XmlElement } from "./xml.ts";

export interface ShownTrace {
  trace: XmlElement;
  format?: XmlElement;
  /** The `traceView` that shows it, which may ask for only some of its points. */
  view?: XmlElement;
}

const MAX_DEPTH = 200;

/** In the file's order. What stands in `definitions` is ink only where a `traceView` shows it. */
export function shownTraces(root: XmlElement, formats: TraceFormats): ShownTrace[] {
  const defined = definedInk(root, formats);
  const shown: ShownTrace[] = [];
  /** Views often show the same ink twice, as a word and as its letters. */
  const viewed = new Map<XmlElement, Set<string>>();

  function visit(element: XmlElement, inherited: XmlElement | undefined, depth: number, view?: XmlElement): void {
    const { name, attributes, line } = element;
    if (depth > MAX_DEPTH) throw new InputError("too-large", `the ${name} at line ${line} is nested too deeply`);
    if (name === "definitions" || name.startsWith("annotation")) return;
    if (view) {
      const ranges = viewed.get(element) ?? new Set();
      const range = `${view.attributes.from}-${view.attributes.to}`;
      if (ranges.has(range)) return;
      viewed.set(element, ranges.add(range));
    }
    let format = formats.of(element, inherited);
    if (name === "trace") shown.push({ trace: element, format, view });

    const target = name === "traceView" && defined.get(attributes.traceDataRef?.replace(/^#/, ""));
    if (target) {
      if (target.element.name !== "trace" && (attributes.from || attributes.to))
        throw new InputError("unsupported-format", `the traceView at line ${line} shows only part of a group`);
      visit(target.element, target.inherited ?? format, depth + 1, element);
    }
    for (const child of element.children) {
      if (/^(?:context|traceFormat|inkSource)$/.test(child.name)) format = formats.of(child, format);
      else visit(child, format, depth + 1, view);
    }
  }

  visit(root, undefined, 0);
  return shown;
}

/** The traces, groups and views in `definitions` by their ids, each with the format of the group that it is in. */
function definedInk(root: XmlElement, formats: TraceFormats) {
  const found: { element: XmlElement; inherited?: XmlElement }[] = root.children
    .filter(({ name }) => name === "definitions")
    .map((element) => ({ element }));
  for (const { element, inherited } of found) {
    for (const child of element.children.filter(({ name }) => /^trace(?:Group|View)?$/.test(name)))
      found.push({ element: child, inherited: formats.of(element, inherited) });
  }
  return new Map(found.flatMap((ink) => (idOf(ink.element) ? [[idOf(ink.element), ink]] : [])));
}
