/** How a symbol is set. The pixel reader names this apart from the label, so that 𝑅, R and ℝ share what it has learned. */
export const STYLES = ["handwritten", "italic", "upright", "bold", "blackboard", "script", "fraktur"] as const;
export type Style = (typeof STYLES)[number];

/** The styles that change what a letter means, with their commands. */
export const STYLE_COMMANDS: Partial<Record<Style, string>> = {
  bold: "\\mathbf",
  blackboard: "\\mathbb",
  script: "\\mathcal",
  fraktur: "\\mathfrak",
};
