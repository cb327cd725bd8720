import { type Grammar, spellings } from "../../../src/synth/content/grammar.ts";
import { WORKING } from "../../../src/synth/content/working.ts";

const commands = (names: string) => names.split(/\s+/).map((name) => `\\${name}{}`);

/**
 * Displayed formulas of papers and textbooks. Letters are drawn almost evenly and nest freely, so that the reader must
 * look at print and cannot guess it. `word` and `chinese` are added from a corpus.
 */
export const PRINT: Grammar = {
  ...WORKING,
  lower: [..."xabnijkmrtdpqyzcefgsuvwhlo"],
  upper: [..."ABDFGHLMNRSTVCEIJKPQUWXZYO"],
  smallGreek: commands(`mu alpha phi theta nu beta lambda sigma pi gamma psi tau rho delta omega epsilon eta xi varphi
    kappa chi zeta varepsilon vartheta upsilon iota varrho varpi varsigma`),
  bigGreek: commands("Gamma Delta Lambda Phi Omega Psi Sigma Pi Theta Xi Upsilon"),
  oddLetter: commands("partial partial nabla ell infty hbar imath jmath wp Re Im aleph emptyset square triangle"),
  styled: spellings`
    \mathcal{<upper>} | \mathbf{<lower>} | \mathcal{<upper>} | \mathbf{<upper>} | \mathbb{<upper>} | \mathrm{<lower>} | \mathrm{<upper>}
    \boldsymbol{<lower>} | \mathbb{<blackboard>} | \boldsymbol{<smallGreek>} | \mathfrak{<lower>} | \mathscr{<upper>} | \mathsf{<upper>}`,
  sort: spellings`<lower> | <upper> | <smallGreek> | <lower> | <smallGreek> | <upper> | <lower> | <bigGreek> | <styled> | <smallGreek> | <oddLetter>`,
  mark: spellings`
    \bar | \hat | \tilde | \bar | \hat | \tilde | \dot | \vec | \overline | \widetilde | \widehat | \ddot | \underline | \check | \breve | \acute | \grave`,
  marked: spellings`<sort> | <sort> | <sort> | <sort> | <sort> | <sort> | <sort> | <mark>{<sort>}`,
  tiny: spellings`<lower> | <digit> | <smallGreek> | <lower> | <digit> | <upper> | <marked>`,
  abbreviation: spellings`eff | max | min | tot | cl | in | out | int | ext | <lower><lower> | <upper><upper> | <lower><lower><lower> | <word>`,
  lowered: spellings`
    <tiny> | <tiny> | <tiny><tiny> | <digit> | <tiny><tiny> | <tiny>,<tiny> | <tiny><tiny><tiny> | <sign> | \mathrm{<abbreviation>} | <tiny><sign><tiny> | <tiny>_{<tiny>}
    (<tiny>) | <tiny><tiny><tiny><tiny> | \pm | <tiny>_{<digit>}<tiny>_{<digit>} | <tiny>' | [<tiny><tiny>] | <operand> | \perp | <tiny>_{1}\cdots <tiny>_{<lower>} | <abbreviation>`,
  raised: spellings`
    2 | <tiny> | 2 | <lowered> | <digit> | -1 | <tiny><tiny> | (<tiny>) | * | -<tiny> | \dagger | <sign> | <digit>/<digit> | \prime <tiny> | \frac{<tiny>}{<tiny>} | (<tiny>,<tiny>)
    <run> | -<run> | <tiny>^{<tiny>} | <series> | -\frac{<operand>}{<digit>} | \circ | \top | \star`,
  operand: spellings`
    <marked> | <marked>_{<lowered>} | <marked> | <marked>^{<raised>} | <marked>_{<lowered>} | <marked>_{<lowered>}^{<raised>} | <marked> | <digit> | <marked>^{<raised>}
    <marked>_{<lowered>}^{<raised>} | <number> | <marked>' | <marked>'_{<tiny>} | <marked>''`,
  operatorName: [
    ...commands(
      "sin cos exp ln log tan sinh cosh det tanh cot dim ker arg lg sec csc arctan arcsin arccos coth gcd deg",
    ),
    ...spellings`\mathrm{Tr}\, | \mathrm{tr}\, | \operatorname{Re} | \operatorname{Im} | \operatorname{<word>} | \mathrm{d}`,
  ],
  listed: spellings`<marked> | <operand> | <marked>,<marked> | <operand>,<operand> | <series> | <operand>,<operand>;<operand> | <operand>,\ldots,<operand> | <operand>|<operand>`,
  fenced: spellings`
    (<series>) | \left(<series>\right) | (<series>) | \left[<series>\right] | \left(<series>\right) | [<listed>] | |<run>| | \langle <listed>\rangle{} | \{<listed>\}
    |<operand>\rangle{} | \left\{<series>\right\} | \Bigl(<series>\Bigr) | \langle <operand>|<operand>|<operand>\rangle{} | \left|<series>\right| | \|<run>\| | \bigl[<series>\bigr]
    \left\langle <run>\right\rangle{} | \lfloor <run>\rfloor{} | \left\lceil <run>\right\rceil{} | \left\lfloor <quotient>\right\rfloor{} | \left\|<quotient>\right\|`,
  quotient: spellings`
    \frac{<operand>}{<operand>} | \frac{1}{<digit>} | \frac{<run>}{<run>} | \frac{1}{<run>} | \frac{<series>}{<run>} | \frac{<run>}{<series>}
    \frac{\partial <operand>}{\partial <operand>} | \frac{<series>}{<series>} | \frac{d^{2}<marked>}{d<marked>^{2}} | \tfrac{<digit>}{<digit>} | \dfrac{<series>}{<series>}`,
  bound: spellings`<tiny> | <tiny>=<digit> | <tiny>=<digit> | <tiny>,<tiny> | <tiny>\in <sort> | -\infty | <tiny><anyRelation><tiny> | <lowered> | <tiny>=-\infty`,
  top: spellings`<tiny> | \infty | <tiny><sign><digit> | <operand> | +\infty`,
  large: commands("sum sum sum sum prod prod bigcup bigcap bigoplus bigotimes coprod bigvee bigwedge").map((name) =>
    name.replace("{}", ""),
  ),
  accumulated: spellings`
    \int <run>\,d<marked> | <large>_{<bound>}<run> | <large>_{<bound>}^{<top>}<run> | \int_{<lowered>}^{<top>}<run>d<marked> | \int d^{<digit>}<lower>\,<run>
    \int_{<lowered>}<run> | \lim_{<tiny>\to <top>}<run> | <large> <run> | \oint_{<tiny>}<run> | \iint_{<upper>}<run> | \int\limits_{<tiny>}^{<top>}<run>
    \max_{<bound>}<run> | \min_{<bound>}<run> | \sup_{<bound>}<run> | \iiint <run> | \sum_{\substack{<bound>\\<bound>}}<run>`,
  cell: spellings`<operand> | 0 | <digit> | -<operand> | <run> | 1 | <operand><sign><operand>`,
  cells: spellings`
    <cell>&<cell>\\<cell>&<cell> | <cell>&<cell>\\<cell>&<cell> | <grid> | <cell>\\<cell> | <grid> | <cell>&<cell>&<cell>\\<cell>&<cell>&<cell>\\<cell>&<cell>&<cell>
    <operand>&\cdots&<operand>\\\vdots&\ddots&\vdots\\<operand>&\cdots&<operand>`,
  unusual: spellings`
    \begin{pmatrix}<cells>\end{pmatrix} | \binom{<run>}{<operand>} | \begin{bmatrix}<cells>\end{bmatrix} | \overline{<run>} | \underbrace{<series>}_{<lowered>}
    \boxed{<run>} | \left(\begin{array}{ccc}<cells>\end{array}\right) | \begin{vmatrix}<cells>\end{vmatrix} | \overbrace{<series>}^{<raised>} | \sqrt[<tiny>]{<series>}
    \left.<quotient>\right|_{<bound>} | <operand>! | \overrightarrow{<upper><upper>} | \text{<word>} | \underline{<run>} | \widehat{<upper><upper><upper>} | \overleftarrow{<sort>}`,
  unit: [...WORKING.unit, ...WORKING.scientific.filter((unit) => !unit.includes("\\"))],
  piece: spellings`
    <operand> | <operand> | <operand> | <operand>(<listed>) | <operand> | <quotient> | <operand> | <fenced> | <quotient> | <operand> | <fenced>^{<raised>} | <operand>(<marked>)
    \sqrt{<run>} | <operatorName><operand> | e^{<raised>} | <accumulated> | <operatorName><fenced> | <fenced>_{<lowered>} | \sqrt{<series>} | <accumulated> | <unusual> | <operatorName>^{2}<marked>`,
  run: spellings`<operand> | <piece> | <piece><piece> | <piece> | <digit><piece> | <operand><piece> | <operand><operand><piece> | <operand>\,<piece> | <piece>/<operand>`,
  binary: [
    ..."++++----",
    ...commands("pm cdot times otimes wedge mp oplus circ star cup cap bullet ast div vee sqcup"),
    "<anyOperator>",
  ],
  series: spellings`<operand><sign><operand> | <run><binary><run> | <run> | 1<sign><run> | -<run> | <run><sign><run><binary><run> | <run>+\cdots+<operand>`,
  rareRelation:
    commands(`longrightarrow Longrightarrow leftrightarrow mapsto Longleftrightarrow longleftrightarrow lesssim gtrsim hookrightarrow
    longmapsto preceq succeq longleftarrow triangleright triangleleft backsim subsetneqq sharp flat ddagger bigstar`),
  equals: [
    ..."============",
    ...commands("equiv sim to approx leq geq simeq in neq propto cong"),
    "<",
    ">",
    ":=",
    "<anyRelation>",
    "<rareRelation>",
  ],
  half: spellings`<run> | <series> | <operand> | <operand>(<listed>) | <series> | 0`,
  claim: spellings`<half><equals><series> | <half><equals><half> | <operand><equals><series> | <series><equals>0 | <series> | <half><equals><half><equals><half>`,
  stop: spellings`, | . | \,. | \;, | \ . | ~, | ;`,
  continued: spellings`<digit>+\cfrac{1}{<operand>} | <digit>+\cfrac{<digit>}{<continued>} | <operand>+\cfrac{1}{<continued>} | 1+\frac{1}{<continued>} | \sqrt{<digit>+<continued>}`,
  words: spellings`<word> | <word> | <word> <word> | <chinese> | <chinese> | <word> of <word>`,
  condition: spellings`\Delta | \text{<chinese>} | \mathrm{<compound>} | \text{<word>} | <tiny>`,
  arrowed: spellings`
    \xrightarrow{<condition>} | \xlongequal{<condition>} | \xrightarrow[<condition>]{<condition>} | \rightleftharpoons{} | \longrightarrow{} | = | \overset{<condition>}{=} | \rightarrow{}`,
  reaction: spellings`\mathrm{<species>+<species>}<arrowed>\mathrm{<species>+<species>} | \mathrm{<species>}<arrowed>\mathrm{<species>+<species>\uparrow} | \mathrm{<species>+<species>}<arrowed>\mathrm{<species>\downarrow}`,
  special: spellings`
    <claim>\qquad\qquad(<lead>.<lead>) | \text{<words>}=\frac{\text{<words>}}{\text{<words>}} | <reaction> | <continued> | <claim>\quad\text{<connective> }<operand><equals><operand>
    \begin{aligned}<half>&=<series>\\&=<series>\end{aligned} | <operand>=\begin{cases}<run>,&<operand><equals><tiny>\\<run>,&\text{<words>}\end{cases}
    <operand>=<unusual> | <unusual><binary><unusual>=<run> | <quantity>=<count>\,\mathrm{<unit>} | <digit>.<digit>\dot{<digit>}<relation><value> | 0.\dot{<digit>}<digit>\dot{<digit>}
    <operand>_{\text{<words>}}=<series> | <algebra>\qquad\qquad\qquad(<lead>) | \begin{aligned}<algebra>\\<algebra>\\<algebra>\end{aligned} | \text{<words>}=\text{<words>}\times <run>
    \begin{aligned}<operand>&=<run>\\<operand>&<equals><run>\\&=<value>\end{aligned} | \frac{(<linear>)(<linear>)(<linear>)(<linear>)}{<expression>} | \boxed{<algebra>}
    \frac{<series>}{(<linear>)(<linear>)(<linear>)} | <algebra>\text{<chinese>}<algebra> | \sqrt{<series>+<series>}`,
  display: spellings`<claim> | <claim><stop> | <claim> | <claim><stop> | <claim>,\quad <half><equals><half> | <claim><stop> | <claim>\qquad <operand><equals><listed>`,
};
