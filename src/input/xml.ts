import { SaxesParser } from "saxes";
import { InputError } from "../base/errors.ts";

/** Far more than any formula needs, and few enough for the code that walks the tree by recursion. */
const MAX_DEPTH = 500;

export interface XmlElement {
  /** Without its namespace prefix. */
  name: string;
  attributes: Record<string, string>;
  text: string;
  children: XmlElement[];
  line: number;
}

/**
 * Parses XML, calling `onElement` as each element ends so that the caller can give up early.
 * Only the five predefined entities are known: a DTD is passed over, so nothing is ever fetched or expanded.
 */
export function parseXml(text: string, onElement?: (element: XmlElement) => void): XmlElement {
  const parser = new SaxesParser();
  const open: XmlElement[] = [{ name: "", attributes: {}, text: "", children: [], line: 1 }];
  const innermost = () => open[open.length - 1];
  const addText = (more: string) => {
    innermost().text += more;
  };
  parser.on("opentag", ({ name, attributes }) => {
    if (open.length > MAX_DEPTH)
      throw new InputError("too-large", `the XML is built too deeply: it nests over ${MAX_DEPTH} elements`);
    const element = { name: name.replace(/^.*:/, ""), attributes, text: "", children: [], line: parser.line };
    innermost().children.push(element);
    open.push(element);
  });
  parser.on("closetag", () => {
    onElement?.(innermost());
    open.pop();
  });
  parser.on("text", addText);
  parser.on("cdata", addText);
  parser.on("error", ({ message }) => {
    const cause = message.replace(/^\d+:\d+: |\.$/g, "");
    throw new InputError("unreadable", `the XML is broken at line ${parser.line}, column ${parser.column}: ${cause}`);
  });
  // Blank lines before the declaration are against the standard, and common. They move behind it to keep line numbers.
  parser.write(text.replace(/^(\s+)(<\?xml[^>]*>)/, "$2$1")).close();
  return open[0].children[0];
}

/** All the elements within one, level by level. */
export function descendantsOf(element: XmlElement): XmlElement[] {
  const found = [...element.children];
  for (const { children } of found) for (const child of children) found.push(child);
  return found;
}
