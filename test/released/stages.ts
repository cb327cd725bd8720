// A user's stages, written against the first release. They must compile and run unchanged in every later one.
import type { Box, DocumentNode, PipelineDescription, StageFactory } from "inkgraph";

declare module "inkgraph" {
  interface NodeKinds {
    survey: { facts: Record<string, unknown> };
  }
}

export const BUILT_IN = [
  "rectify",
  "separate-ink",
  "read-text",
  "read-writing",
  "find-figures",
  "detect",
  "clean-page",
  "gather-evidence",
  "order",
  "group-questions",
  "pair-figures",
  "bind-writing",
  "verify",
];

export const pipelineOf = (...stages: (string | PipelineDescription["stages"][number])[]): PipelineDescription => ({
  version: 1,
  given: ["image"],
  stages: stages.map((stage) => (typeof stage === "string" ? { use: stage } : stage)),
});

/** Reads every layer of an exam's page. */
export const survey: StageFactory = () => ({
  scope: "page",
  needs: ["image", "sheet", "print", "lines", "handwriting", "figures", "regions", "cleaned", "evidence", "rows"],
  adds: ["surveys"],
  async run({ document, page, layers }) {
    const [image, sheet, print] = [layers.get("image"), layers.get("sheet"), layers.get("print")];
    const surest = print.glyphs.filter(({ presence }) => presence > 0.9)[0];
    const rasters = [sheet.photo, sheet.lit, print.tones, print.pixels, await print.inLightOf(sheet.photo)];
    const inks = [
      print.inks.print,
      print.inks.tones,
      print.inks.handwriting,
      print.inks.marks,
      print.without([]).tones,
    ];
    const { shares, blanks, figures, printed, written } = print.sighting;
    const facts = {
      upload: [image.width, image.pixels.width],
      sheet: [
        sheet.rotation,
        sheet.outline.length > 2,
        sheet.printSamples.length > 0,
        sheet.transform.back([0, 0]).length,
      ],
      widths: new Set([...rasters, ...inks].map(({ width }) => width)).size,
      maps: [shares.channels, blanks.channels, figures.channels, Math.round(print.cell)],
      glyphs: [printed.length === print.glyphs.length, written.every(({ presence }) => presence <= 1)],
      chance: surest.chances.get(surest.label),
      marks: print.marksTouching([0, 0, sheet.lit.width, sheet.lit.height]).length === print.marks.length,
      lineGlyphs: document
        .nodes("line")
        .flatMap(({ glyphs }) => glyphs ?? [])
        .every(({ presence, chances }) => presence > 0 && chances.size >= 0),
    };
    document.add("survey", { page: page.page, box: page.box, confidence: 1, facts }, page);
  },
});

/** Stands in for the readers, with text in the marked notation. */
export const typedLines: StageFactory = ({ rows }) => ({
  scope: "page",
  needs: [],
  adds: ["lines", "figures", "handwriting"],
  run({ document, page }) {
    const at = (place: Box) => ({ page: page.page, box: place, place, confidence: 0.99 });
    for (const [y, text] of (rows as string[]).entries()) {
      const line = { ...at([0, 2 * y, 30, 2 * y + 1]), text, printEvidence: 60 };
      const slots: Box[] = text.includes("____") ? [[20, 2 * y, 25, 2 * y + 1]] : [];
      document.add("line", { ...line, clearance: [9, 9], slots }, page);
    }
    document.add("writing", { ...at([21, 0, 24, 1]), role: "entry", text: "⟦\\frac{1}{2}⟧" }, page);
  },
});

/** Changes lines before they are grouped. */
export const respell: StageFactory = () => ({
  scope: "page",
  needs: ["typed"],
  adds: ["lines"],
  run({ document }) {
    for (const line of document.nodes("line")) line.text = line.text.replace("valve", "value");
  },
});

/** Changes questions after their verdicts, in each way that plain objects allow. */
export const edit: StageFactory = () => ({
  scope: "document",
  needs: ["verdicts"],
  adds: [],
  run({ document }) {
    const [first, second] = document.nodes("question");
    first.stem = first.stem.replace("⟦x^{2}⟧", "⟦x^{3}⟧");
    first.parts = [{ label: "(1)", text: "Check ⟦x⟧." }];
    second.options[0].text += " or ⟦\\pi⟧";
    second.options[1] = { ...second.options[1], text: "six" };
    second.options.push({ label: "D", text: "none" });
    for (const passage of document.nodes("passage")) passage.text = passage.text.toUpperCase();
  },
});

/** Stands in for `group-questions`: a question a row, and no `next` edges. */
export const questionARow: StageFactory = () => ({
  scope: "document",
  needs: ["rows"],
  adds: ["questions"],
  run({ document }) {
    for (const [at, row] of document.nodes("row").entries()) {
      const lines: DocumentNode<"line">[] = document.targets(row, "contains", "line");
      const question = document.add("question", {
        page: row.page,
        box: row.box,
        confidence: row.confidence,
        number: String(at + 1),
        isNumberInferred: false,
        type: "long-answer",
        stem: lines.map(({ text }) => text).join(" "),
        options: [],
        parts: [],
      });
      document.link(question, "contains", row);
    }
  },
});

/** Reads the layers and nodes of a formula. */
export const mathSurvey: StageFactory = () => ({
  scope: "page",
  needs: ["writing", "ink", "formula"],
  adds: [],
  run({ document, page, layers }) {
    const facts = {
      isPicture: "image" in layers.get("writing"),
      traced: layers.get("ink")?.traced,
      latex: document.nodes("formula")[0].latex,
      labels: document.nodes("symbol").map(({ label }) => label),
      strokes: document.nodes("stroke").length === layers.get("ink")?.sources.length,
    };
    document.add("survey", { page: page.page, box: page.box, confidence: 1, facts }, page);
  },
});
