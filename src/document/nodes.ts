import type { Box } from "../image/geometry.ts";
import type { Mesh } from "../image/mesh.ts";
import type { Stroke } from "../ink/strokes.ts";
import type { Relation as SpatialRelation } from "../latex/tree.ts";
import type { Glyph } from "./glyph.ts";
import type { MarkedQuestion } from "./marked-text.ts";
import type { QuestionText, QuestionType } from "./question-text.ts";
import type { MarkedLine, MarkedText, ReleasedGlyph } from "./released-fields.ts";
import type { Roles } from "./roles.ts";
import type { Spans } from "./spans.ts";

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

interface WithText {
  spans: Spans;
}

/** A question of one of the types, one that is partly hidden, a figure, a table or a displayed formula. */
export type RegionClass = QuestionType | "partial" | "figure" | "table" | "formula";

/** Each kind of node with its own fields. A stage of your own can add a kind by declaration merging. */
export interface NodeKinds {
  page: {
    /** Whether it seems to have letters that the text recogniser lacks. */
    isOutsideAlphabet?: boolean;
    /** How far its text is turned, in degrees clockwise. */
    rotation?: number;
  };
  /** A run of print with no wide gap in it, or a ruled table. */
  line: Placed &
    WithText &
    MarkedLine & {
      /** Above 0 for print and below for handwriting; the further from 0, the surer. */
      printEvidence: number;
      /** Whether all of it comes from a PDF's text layer, and so is print for certain. */
      isExact?: boolean;
      /** The share of it that a text layer sets in bold, and whether its first character is. */
      bold?: { share: number; isFirst: boolean };
      /** The paper left on each side of it, up to the paper's or the picture's edge, in text heights. */
      clearance: [left: number, right: number];
      /** For a doubtful line, what it was read from, in the pixels of its sheet. */
      glyphs?: (Glyph & ReleasedGlyph)[];
      /** The place of all its ink. Its own place is one text height high, however tall its formulas are. */
      extent?: Box;
      /** The places of its blanks and empty brackets. */
      slots?: Box[];
      /** Given by the layout model. */
      roles?: Roles;
    };
  /** A drawing, which `illustrates` a question once it is paired. */
  figure: Placed & { png: Uint8Array; roles?: Roles; isDetected?: boolean };
  /** A line of handwriting. A question contains it, and one of its final answers also `answers` that question. */
  writing: Placed &
    WithText &
    MarkedText & {
      /** `choice` is the letters of options, and `entry` what else is written in a blank or between brackets. */
      role: "choice" | "entry" | "working";
      /** For an answer: which of its question's blanks and brackets it fills, from 0. */
      slot?: number;
      /** For an answer: whether its place, or other writing, casts doubt on its being the one. */
      isContested?: boolean;
      /** Whether it is in the teacher's ink. It answers a question only if nothing else does, and is then contested. */
      isRed?: boolean;
    };
  /** An option that is ringed, ticked or filled in, with what it stands for. */
  pick: Placed & WithText;
  /** A teacher's tick or cross. A question contains it. */
  grade: Placed & { grade: "right" | "wrong" };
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
  question: MarkedQuestion & {
    number: string | null;
    /** Whether the number comes from the questions around it, and not from the page. */
    isNumberInferred: boolean;
    /** How much of its first row's plain text the number takes up. */
    numberLength?: number;
    /** The points that it is worth, as printed. */
    marks?: number;
    /** From a printed solution or key. */
    printedAnswer?: Spans;
    type: QuestionType;
    content: QuestionText;
    /** Whether a person has corrected it. */
    isCorrected?: boolean;
    /** What a person says that the pupil's answer is. */
    correctedAnswer?: Spans;
  };
  /** Printed text between questions: a title, instructions, a section's heading. */
  passage: WithText &
    MarkedText & {
      role: "heading" | "note";
      /** The numbers of the questions that share it. */
      questions?: string[];
      /** For a running head, a page number or the like, which is in no reading order. */
      isFurniture?: boolean;
      isCorrected?: boolean;
    };
  /** How far the question that contains it can be trusted. */
  verdict: {
    status: "ok" | "review" | "refused";
    reasons: string[];
    /** The chance that every symbol is right. */
    exactProbability?: number;
    /** The ids of the symbols that may well be wrong. */
    doubtful?: string[];
  };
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

/** A node with text is added with either its typed fields or its marked ones, and then has both. */
interface EitherForm {
  line: Omit<NodeKinds["line"], "spans" | keyof MarkedLine | "glyphs"> &
    (WithText | MarkedLine) & { glyphs?: Glyph[] | ReleasedGlyph[] };
  writing: Omit<NodeKinds["writing"], "spans" | "text"> & (WithText | MarkedText);
  passage: Omit<NodeKinds["passage"], "spans" | "text"> & (WithText | MarkedText);
  question: Omit<NodeKinds["question"], "content" | keyof MarkedQuestion> &
    ({ content: QuestionText } | MarkedQuestion);
}

/** What a node is added with. */
export type NodeFields<Kind extends NodeKind> = NodeBase &
  (Kind extends keyof EitherForm ? EitherForm[Kind] : NodeKinds[Kind]);

export type DocumentNode<Kind extends NodeKind = NodeKind> = {
  [K in Kind]: NodeBase &
    NodeKinds[K] & {
      readonly id: string;
      readonly kind: K;
      /** The stage that made the node. */
      readonly stage: string;
    };
}[Kind];

/** The kinds of edge. */
export type Relation = "contains" | "next" | "illustrates" | "answers" | SpatialRelation;
