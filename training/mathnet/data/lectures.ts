import { type Grammar, spellings } from "../../../src/synth/content/grammar.ts";
import { WORKING } from "../../../src/synth/content/working.ts";

/**
 * University notation, subject by subject. Letters here keep their usual parts and recur within a formula, as they do in
 * real ones. That is often all that tells `v` from `\nu`, or `x_i` from `xi`.
 */
export const LECTURES: Grammar = {
  ...WORKING,
  counter: [..."inkjmitnkplr"],
  real: [..."xtyzxsuvr"],
  constant: [..."abckmnpqhdLRCKNM"],
  map: spellings`f | g | F | h | \phi{} | \psi{} | T | u | G | p | \rho{} | H | V | \sigma{} | \chi{} | \Gamma{} | \zeta{} | \pi{}`,
  space: [..."XAVGSBYUMKEHWRCFTLDNZ"],
  parameter: spellings`\alpha{} | \lambda{} | \theta{} | \mu{} | \omega{} | \sigma{} | \beta{} | \epsilon{} | \nu{} | \tau{} | \gamma{} | \rho{} | \delta{} | \eta{} | \xi{} | \kappa{} | \phi{}`,
  named: spellings`<real> | <space> | <constant> | <parameter> | <map> | <physical>`,
  place: spellings`<counter> | 0 | 1 | <counter> | 2 | <counter><sign>1 | ij | <counter><counter> | <counter>,<counter> | <real> | <space> | <parameter> | <counter>_{<counter>} | <abbreviation>`,
  abbreviation: spellings`max | min | in | out | eff | eq | tot | rms | abs | ref | obs | ext | net | avg`,
  member: spellings`<named>_{<place>} | <named> | <named>_{<place>} | <accent>{<named>} | <named>^{<exponent>} | <accent>{<named>}_{<place>} | <named>_{<place>}^{2} | <named>'`,
  numbers: spellings`\mathbb{R} | \mathbb{Z} | \mathbb{C} | \mathbb{N} | \mathbb{Q} | \mathbb{R}^{<counter>} | \mathbb{Z}_{<counter>} | \mathbb{R}^{<few>} | \mathbb{P}^{<counter>} | \mathbb{Z}/<counter>\mathbb{Z}`,
  spelt: spellings`exp | \ln{} | max | min | det | \log{} | dim | deg | tr | arg | sup | inf | ker | Re | Im | gcd | Var | \sin h | \cos h | \tan h | arc\tan{} | arc\sin{} | cot | sgn`,
  nearly: spellings`= | = | = | = | \approx{} | \leq{} | \equiv{} | \geq{} | < | \sim{} | > | \simeq{} | \propto{} | := | \neq{} | \cong{} | \ll{} | \gg{}`,
  ratioOf: spellings`\frac{<member>}{<member>} | \frac{1}{<member>} | \frac{<member>}{<few>} | \frac{1}{2}<member> | \frac{<member><member>}{<few><member>} | <member>/<member> | \frac{<member>}{2\pi <member>} | \frac{<named>^{2}}{<member>} | \frac{<member><sign><member>}{<member>}`,
  piece: spellings`<member> | <member><member> | <ratioOf> | <few><member> | <member>\cdot <member> | <map>(<real:a>) | \sqrt{<ratioOf>} | (<member><sign><member>) | e^{-<member><real:a>} | <spelt>(<member>) | |<member>| | <number> | (1<sign><member>)^{<power>} | e^{i<parameter>} | \sqrt{1<sign><ratioOf>} | <ratio><parameter>`,
  pieces: spellings`<piece> | <piece><sign><piece> | <piece> | <piece><piece> | -<piece> | <piece><sign><piece><sign><member>`,
  analysis: spellings`
    <map:f>(<real:a>)<nearly><pieces> | \int_{<space>}<map:f>(<real:a>)d<real:a> | \int_{<signed>}^{<member>}<piece>d<real:a> | \frac{d<named>}{d<real:a>}=<pieces>
    \frac{\partial <map:f>}{\partial <real:a>}<nearly><pieces> | \frac{\partial^{2}<map:f>}{\partial <real:a>^{2}}<sign><piece> | <map:f>'(<real:a>)=<piece><map:f>(<real:a>) | \int_{-\infty}^{\infty}<piece>d<real:a>
    \lim_{<counter:i>\to\infty}<named>_{<counter:i>}=<member> | |<map:f>(<real:a>)-<map:f>(<real:a>_{0})|<<parameter> | ||<member>||_{<place>}<order><piece> | \sum_{<counter:i>=<digit>}^{\infty}<named>_{<counter:i>}<real:a>^{<counter:i>}
    \frac{d}{d<real:a>}(<pieces>) | <integral>_{<space>}<member>d<named> | <map:f>(<real:a>,<real>)=<pieces> | O(<counter:i>^{<few>}\log <counter:i>) | <map:f>^{(<counter>)}(<member>) | \int_{0}^{\infty}<piece>d<real:a>=<piece>`,
  sequence: spellings`
    <named:s>_{<counter:i>}=<named:s>_{<counter:i>-1}<sign><piece> | <named:s>_{1},\ldots,<named:s>_{<counter>} | \sum_{<counter:i>=1}^{<counter>}<named:s>_{<counter:i>}<named>_{<counter:i>} | (<named:s>_{1},<named:s>_{2},<named:s>_{3})
    <named:s>_{<counter:i>}<nearly><named>_{<counter:i>}<sign><named>_{<counter:i>} | \prod_{<counter:i>}<named:s>_{<counter:i>} | \{<named:s>_{<counter:i>}\}_{<counter:i>\in <space>} | <named:s>_{1}<named>_{1}+<named:s>_{2}<named>_{2}
    <named:s>_{<counter:i><counter:j>}=<named>_{<counter:j><counter:i>} | \frac{<named:s>_{1}}{<named:s>_{2}}=<piece> | \binom{<counter:i>}{<counter>}<piece> | \frac{<counter:i>(<counter:i><sign>1)}{2} | (-1)^{<counter:i>}<named:s>_{<counter:i>}`,
  structure: spellings`
    <map>:<space>\rightarrow <space> | <real>\in <numbers> | <map>:<numbers>\rightarrow <numbers> | <space:s><inclusion><space> | <real:a>\mapsto <piece> | <space:s>\times <space:s>\rightarrow <space>
    \forall <real:a>\in <space>,<piece><nearly><member> | \{<real:a>\in <space>:<piece><order><digit>\} | \langle <member>,<member>\rangle<nearly><piece> | <space:s>/<space>\cong <numbers> | [<member>,<member>]=<piece>
    \bigcup_{<counter:i>}<space>_{<counter:i>} | <space:s>\otimes <space:s>^{*} | <space>\oplus <space> | <space:s>^{-1}<space><space:s> | <space>^{<counter>}(<space>,<numbers>) | <space>[<real>]/(<piece>) | <map>\circ <map>
    <space:s>\cap <space>=\emptyset | \exists <real>(<space>\wedge\neg <space>) | <member>\notin <space> | <constant>\equiv <member>(mod<counter>) | <space:s>^{T}<space:s>=I | <piece>\Rightarrow <piece>`,
  chance: spellings`
    P(<space:s><order><real>)<nearly><piece> | E[<space:s>_{<counter>}]=<pieces> | P(<space:s>|<space>)=<ratioOf> | <space:s>\sim N(\mu,\sigma^{2}) | \hat{<parameter:p>}<nearly><pieces>
    \overline{<real:a>}=\frac{1}{n}\sum <real:a>_{i} | \sigma_{<place>}^{2}=<pieces> | p(<real:a>|<parameter:p>) | (<real:a>_{i}-\overline{<real:a>})^{2}`,
  mechanics: spellings`
    <member>=<pieces> | <member><nearly><ratioOf> | \Delta <named>=<pieces> | \vec{<named>}=<member>\vec{<named>}\times\vec{<named>} | \nabla\cdot <named>=<piece> | \nabla^{2}<map><sign><piece>=0 | \dot{<real:a>}=<pieces>
    <member>=<decimal>\times10^{<power>} | \omega=<pieces> | <named>_{\mu\nu}<nearly><piece> | \partial_{<parameter>}<member><sign><piece> | |\psi_{<place>}\rangle{}=<piece> | \hbar\omega<sign><piece> | <member>\approx<decimal>
    \frac{<member>}{\sqrt{1-<ratioOf>}} | \frac{<member>}{k_{B}T} | \frac{<member>}{4\pi\epsilon_{0}<member>} | \sqrt{<named>^{2}+<named>^{2}} | <member>=<member><ratio>(\omega t<sign><parameter>)`,
  lecture: spellings`<mechanics> | <analysis> | <sequence> | <structure> | <mechanics> | <pieces> | <analysis> | <structure> | <member> | <chance>`,
};
