// What the page network can say about a glyph. Its outputs are indices into these lists, so their order is fixed.
import type { Step, Style } from "../../document/glyph.ts";

/** A digit's height, as a share of the text height. */
export const DIGIT = 0.73;

/** Any Chinese character: which one is for the text recogniser to say. */
export const HAN_LABEL = "han";
/** A sign that is in no other class. */
export const OTHER_LABEL = "other";
/** Before a bracket's label, marks the tall bracket of a matrix or of cases. */
export const TALL = "tall ";

/** The first class is for a place where there is no glyph after all. Most of the rest are LaTeX tokens. */
export const LABELS: readonly string[] = [
  "none",
  HAN_LABEL,
  OTHER_LABEL,
  ..."0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ+-=<>()[]|/.,:;!?。、“”①②③④⑤",
  ...String.raw`\{ \} \% \prime \ast \circ \cdot \ldots \times \div \pm \leq \geq \neq \approx \equiv \sim \cong
    \in \notin \subset \subseteq \subsetneq \supset \supseteq \cap \cup \emptyset \complement \forall \exists \neg \infty
    \angle \triangle \square \odot \oplus \otimes \perp \parallel \because \therefore \vee \wedge \langle \rangle
    \rightarrow \Rightarrow \Leftrightarrow \sum \prod \int \partial \nabla \ell
    \alpha \beta \gamma \delta \varepsilon \eta \theta \lambda \mu \xi \pi \rho \sigma \tau \varphi \phi \omega
    \Gamma \Delta \Phi \Omega \sin \cos \tan \log \lim
    \mathbb{C} \mathbb{E} \mathbb{N} \mathbb{P} \mathbb{Q} \mathbb{R} \mathbb{Z}
    \mathcal{A} \mathcal{B} \mathcal{C} \mathcal{F} \mathcal{L} \mathcal{N} \mathcal{P}`.split(/\s+/),
  ...["(", ")", "[", "]", "|", "\\{"].map((bracket) => TALL + bracket),
];

export const STYLES: readonly Style[] = ["prose", "formula", "bold", "choice"];

export const STEPS: readonly Step[] = [
  "sup",
  "sub",
  "numerator",
  "denominator",
  "root",
  "index",
  "above",
  "below",
  "vec",
  "bar",
  "hat",
  "dot",
  "tilde",
  "arc",
];

/** The network gives this many steps of a path. For each, class 0 says that the path has ended. */
export const MAX_DEPTH = 3;
