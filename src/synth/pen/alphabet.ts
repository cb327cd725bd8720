/** Where a kind of symbol stands on the line. A digit is 1 high, the baseline is at 0, and y runs downward. */
export interface Zone {
  /** The symbol's height if it is `upright`, or else its longer side. */
  size: number;
  centre: number;
  upright: boolean;
}

/** A symbol of the alphabet within another: where its centre goes, its longer side, and a turn in degrees. */
export type Part = [label: string, x: number, y: number, size: number, turn?: number];

const between = (top: number, bottom: number): Zone => ({
  size: bottom - top,
  centre: (top + bottom) / 2,
  upright: true,
});
const around = (centre: number, size: number): Zone => ({ size, centre, upright: false });

/** The height of a minus sign or a fraction's bar. */
export const AXIS = -0.42;

const GROUPS: [Zone, string][] = [
  [
    between(-1, 0),
    String.raw`0 1 2 3 4 5 6 7 8 9 A B C D E F G H I J K L M N O P Q R S T U V W X Y Z b d h i k l t ! \% \& \# \$
    \delta \theta \vartheta \lambda \Gamma \Delta \Theta \Lambda \Xi \Pi \Phi \Psi \Omega \Upsilon \partial \nabla
    \forall \exists \nexists \emptyset \ell \hbar \aleph \Re \Im \pounds \complement \uparrow \downarrow \sin \tan \lim
    \mathcal{A} \mathcal{B} \mathcal{C} \mathcal{D} \mathcal{E} \mathcal{F} \mathcal{H} \mathcal{L} \mathcal{M}
    \mathcal{N} \mathcal{O} \mathcal{P} \mathcal{R} \mathcal{S} \mathcal{T}`,
  ],
  [
    between(-0.66, 0),
    String.raw`a c e m n o r s u v w x z \alpha \epsilon \varepsilon \iota \kappa \nu \pi \varpi \sigma \tau \upsilon
    \omega \cos`,
  ],
  [between(-0.66, 0.4), String.raw`g p q y \gamma \eta \mu \rho \varrho \varsigma \chi \varphi`],
  [between(-1, 0.35), String.raw`f j \beta \zeta \xi \phi \psi \log \S \dagger`],
  [
    between(-1.1, 0.2),
    String.raw`( ) [ ] \{ \} | \| / \backslash \langle \rangle \lfloor \rfloor \lceil \rceil \sqrt \nmid`,
  ],
  [between(-1.2, 0.35), String.raw`\sum \prod \bigcup \bigcap`],
  [between(-1.5, 0.6), String.raw`\int \iint \iiint \oint`],
  [
    around(AXIS, 0.7),
    String.raw`+ - = < > \times \div \ast \star \cap \cup \vee \wedge \neg \sim \therefore \because \in \ni \subset
    \supset \prec \succ`,
  ],
  [
    around(AXIS, 0.9),
    String.raw`\pm \mp \leq \geq \leqslant \geqslant \neq \approx \cong \simeq \equiv \doteq \triangleq \propto \ll \gg
    \notin \subseteq \supseteq \subsetneq \subsetneqq \supsetneq \nsubseteq \perp \top \parallel \nparallel \angle
    \measuredangle \triangle \square \diamond \odot \oplus \ominus \otimes \vdash \models \checkmark \frown \backsim
    \nless \ngtr \nleq \ngeq \nearrow \searrow \vdots \ddots`,
  ],
  [
    around(AXIS, 1.15),
    String.raw`\infty \rightarrow \leftarrow \leftrightarrow \Rightarrow \Leftarrow \Leftrightarrow \mapsto
    \rightleftharpoons`,
  ],
  [around(AXIS, 0.32), String.raw`\circ`],
  [around(-0.05, 0.09), "."],
  [around(0.05, 0.35), ","],
  [around(-0.05, 1), String.raw`\ldots`],
  [around(-0.95, 0.4), String.raw`\prime`],
];

/** The symbols that the pen is trained to draw. Others are put together from these. */
export const ALPHABET: ReadonlyMap<string, Zone> = new Map(
  GROUPS.flatMap(([zone, symbols]) => symbols.split(/\s+/).map((symbol) => [symbol, zone] as const)),
);
