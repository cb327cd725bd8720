import type { RegionClass } from "../layout/detector.ts";
import type { Piece } from "../exam/questions/notation.ts";
import type { Labelled } from "../exam/questions/options.ts";
import type { QuestionType } from "../exam/questions/question.ts";
import type { WrittenLine } from "../recognition/handwriting/lines.ts";
import type { Glyph } from "../recognition/glyphs/glyph.ts";
import type { Box } from "../image/geometry.ts";
import type { Mesh } from "../image/mesh.ts";
import type { Stroke } from "../ink/strokes.ts";
import type { Relation as SpatialRelation } from "../latex/tree.ts";

/** What every node has. */
export interface NodeBase {
  /** Counted from 1. */
  page: number;
  /** In pixels of the upload as a viewer shows it. */
  box: Box;
  /** From 0 to 1. */
  confidence: number;
}

interface Placed {
  /** Where it stands on the flattened page, in text heights: the coordinates of all layout. */
  place: Box;
}

/** Each kind of node with its own fields. A stage of your own can add a kind by declaration merging. */
export interface NodeKinds {
  page: object;
  /** A run of text with no wide gap in it. Its text is in the notation of `exam/grammar/notation.ts`, as is all below. */
  line: Placed & {
    text: string;
    /** Above 0 for print and below for handwriting; the further from 0, the surer. */
    printEvidence: number;
    /** The paper left on each side of it, up to the paper's or the picture's edge, in text heights. */
    clearance: [left: number, right: number];
    /** Its text in pieces, where some are surer than others. */
    pieces?: Piece[];
    /** For a doubtful line, what it was read from, in the pixels of its sheet. */
    glyphs?: Glyph[];
    /** The place of all its ink. Its own place is one text height high, however tall its formulas are. */
    extent?: Box;
    /** The places of its blanks and empty brackets. */
    slots?: Box[];
  };
  /** A drawing, which `illustrates` a question once it is paired. */
  figure: Placed & { png: Uint8Array };
  /** A line of handwriting. A question contains it, and one of its final answers also `answers` that question. */
  writing: Placed & Pick<WrittenLine, "role" | "text">;
  /** A box from the detector. */
  region: Placed & { label: RegionClass };
  /** A printed mark that is in no line. */
  unread: Placed;
  /** A patch that is not paper, and may hide print. */
  cover: Placed;
  /** A page, flattened and evenly lit, from which questions are cropped. */
  sheet: { jpeg: Uint8Array; textHeight: number; toUpload?: Mesh };
  /** A page, flattened and without its handwriting. */
  cleaned: { png: Uint8Array };
  /** Contains the rows that are read from its top down. Columns follow each other by `next`. */
  column: Placed;
  /** Contains the printed lines that stand side by side in a column. */
  row: Placed;
  /** Contains its rows, which may lie in several columns and pages. Its own page and box are those where it starts. */
  question: {
    number: string | null;
    /** Whether the number comes from the questions around it, and not from the page. */
    isNumberInferred: boolean;
    type: QuestionType;
    stem: string;
    options: Labelled[];
    parts: Labelled[];
  };
  /** Printed text between questions: a title, instructions, a section's heading. */
  passage: { role: "heading" | "note"; text: string };
  /** How far the question that contains it can be trusted. */
  verdict: { status: "ok" | "review" | "refused"; reasons: string[] };
  /** Contains its symbols in reading order and, unless it is printed, its strokes. */
  formula: {
    latex: string;
    alternatives: { latex: string; confidence: number }[];
    traced: boolean;
    isPrinted?: boolean;
  };
  /** Contains its strokes, and points to other symbols by their spatial relation. Its confidence is its own probability. */
  symbol: { label: string; alternatives?: { label: string; probability: number }[] };
  /** A pen's stroke or one traced from an image, with its index and name among the upload's strokes. */
  stroke: { index: number; name: string; points: Stroke };
}

export type NodeKind = keyof NodeKinds;

export type NodeFields<Kind extends NodeKind> = NodeBase & NodeKinds[Kind];

export type DocumentNode<Kind extends NodeKind = NodeKind> = {
  [K in Kind]: NodeFields<K> & {
    readonly id: string;
    readonly kind: K;
    /** The stage that made the node. */
    readonly stage: string;
  };
}[Kind];

/** The kinds of edge. */
export type Relation = "contains" | "next" | "illustrates" | "answers" | SpatialRelation;
