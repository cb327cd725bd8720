// The elements of Office Math Markup (OMML). Its schema fixes the order of children and of properties.
import { ImportedXmlComponent } from "docx";

export type Omml = ImportedXmlComponent;

export function element(name: string, children: (Omml | string)[], attributes?: Record<string, string>): Omml {
  const made = new ImportedXmlComponent(name, attributes);
  for (const child of children) made.push(child);
  return made;
}

type Properties = Record<string, string | undefined>;

/** Those that are undefined are left out. */
export function properties(values: Properties): Omml[] {
  return Object.entries(values).flatMap(([name, value]) =>
    value === undefined ? [] : [element(`m:${name}`, [], { "m:val": value })],
  );
}

export function run(text: string, style: Properties = {}): Omml {
  const styles = properties(style);
  const content = element("m:t", [text], { "xml:space": "preserve" });
  return element("m:r", styles.length > 0 ? [element("m:rPr", styles), content] : [content]);
}

/** Word draws a dotted box for an empty argument, so that gets a space of no width. */
export function argument(name: string, content: Omml[]): Omml {
  return element(`m:${name}`, content.length > 0 ? content : [run("\u200b")]);
}

/** A fraction, a root or the like. An argument that is undefined is one that its properties hide. */
export function structure(name: string, values: Properties, parts: Record<string, Omml[] | undefined>): Omml {
  const children = Object.entries(parts).map(([part, content]) =>
    content ? argument(part, content) : element(`m:${part}`, []),
  );
  return element(`m:${name}`, [element(`m:${name}Pr`, properties(values)), ...children]);
}

/** The value of a property that is on or off. */
export const flag = (isOn: boolean): string | undefined => (isOn ? "1" : undefined);
