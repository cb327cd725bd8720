// The two spellings of a sign: its LaTeX token in a formula, and its character in prose.

const CHARACTERS = new Map(
  String.raw`\{ { \} } \% % \prime ' \ast * \circ ° \cdot · \ldots … \times × \div ÷ \pm ± \leq ≤ \geq ≥ \neq ≠ \approx ≈
    \equiv ≡ \sim ~ \cong ≌ \in ∈ \notin ∉ \subset ⊂ \subseteq ⊆ \subsetneq ⊊ \supset ⊃ \supseteq ⊇ \cap ∩ \cup ∪
    \emptyset ∅ \complement ∁ \forall ∀ \exists ∃ \neg ¬ \infty ∞ \angle ∠ \triangle △ \square □ \odot ⊙ \oplus ⊕
    \otimes ⊗ \perp ⊥ \parallel ∥ \because ∵ \therefore ∴ \vee ∨ \wedge ∧ \langle 〈 \rangle 〉 \rightarrow →
    \Rightarrow ⇒ \Leftrightarrow ⇔ \sum ∑ \prod ∏ \int ∫ \partial ∂ \nabla ∇ \ell ℓ \alpha α \beta β \gamma γ \delta δ
    \varepsilon ε \eta η \theta θ \lambda λ \mu μ \xi ξ \pi π \rho ρ \sigma σ \tau τ \varphi φ \phi ϕ \omega ω
    \Gamma Γ \Delta Δ \Phi Φ \Omega Ω \epsilon ϵ \zeta ζ \vartheta ϑ \iota ι \kappa κ \nu ν \upsilon υ \chi χ
    \psi ψ \Theta Θ \Lambda Λ \Xi Ξ \Pi Π \Sigma Σ \Psi Ψ \mp ∓ \ll ≪ \gg ≫ \simeq ≃ \propto ∝ \ni ∋ \top ⊤ \vdash ⊢
    \models ⊨ \oint ∮ \iint ∬ \bigcup ⋃ \bigcap ⋂ \leftarrow ← \leftrightarrow ↔ \Leftarrow ⇐ \mapsto ↦ \uparrow ↑
    \downarrow ↓ \rightleftharpoons ⇌ \lfloor ⌊ \rfloor ⌋ \lceil ⌈ \rceil ⌉ \hbar ℏ \aleph ℵ \backslash \
    \mathbb{R} ℝ \mathbb{N} ℕ \mathbb{Z} ℤ \mathbb{Q} ℚ \mathbb{C} ℂ`
    .match(/\S+ \S+/g)
    ?.map((pair) => pair.split(" ") as [string, string]),
);
/** Characters that stand for a token besides the one that KaTeX sets for it. */
export const VARIANTS: Record<string, string> = {
  "–": "-",
  "·": "\\cdot",
  "∙": "\\cdot",
  "⋅": "\\cdot",
  "⨁": "\\oplus",
  "⨂": "\\otimes",
  "∗": "\\ast",
  "∼": "\\sim",
  "∣": "|",
  "∘": "\\circ",
  "◦": "\\circ",
  "∆": "\\Delta",
  "⟨": "\\langle",
  "⟩": "\\rangle",
  "⩽": "\\leq",
  "⩾": "\\geq",
  "≅": "\\cong",
  "⋯": "\\ldots",
  "•": "\\cdot",
  "*": "\\ast",
  "~": "\\sim",
  "∖": "\\backslash",
  "≌": "\\cong",
  "⟶": "\\rightarrow",
  "⟵": "\\leftarrow",
  "⟷": "\\leftrightarrow",
  "⟹": "\\Rightarrow",
  "⟸": "\\Leftarrow",
  "⟺": "\\Leftrightarrow",
  "⟼": "\\mapsto",
  "⊊": "\\subsetneq",
  "‖": "\\|",
  ο: "o",
  µ: "\\mu",
};
const LABELS = new Map([
  ...Object.entries(VARIANTS),
  ...[...CHARACTERS].map(([label, character]) => [character, label] as const),
]);
const LOOK_ALIKES: Record<string, string | undefined> = { "′": "'", "’": "'", "—": "-", "－": "-", "−": "-" };

/** A label as plain text. */
export function characterOf(label: string): string {
  return CHARACTERS.get(label) ?? label.replace(/^\\math\w+\{(.)\}$|^\\(?=[a-z])/, "$1");
}

/** The label of a character, or the character itself if it has none of its own. */
export function labelOf(character: string): string {
  const plain = LOOK_ALIKES[character] ?? (/[！-～]/.test(character) ? character.normalize("NFKC") : character);
  return LABELS.get(plain) ?? plain;
}
