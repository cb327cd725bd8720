import { roleOf } from "../layout/measures.ts";
import { ALPHABET } from "../pen/alphabet.ts";
import { COMPOSITES } from "../pen/composites.ts";
import { type Grammar, spellings } from "./grammar.ts";
import { NOTATION } from "./notation.ts";

const commandsOf = (...roles: string[]) =>
  [...ALPHABET.keys(), ...COMPOSITES.keys()]
    .filter((label) => /^\\(?!sqrt|\|)/.test(label) && roles.includes(roleOf(label)))
    .map((label) => `${label}{}`);

/** Lines that pupils write in their working, and that printed solutions leave out: sums with units, proofs and science. */
export const WORKING: Grammar = {
  ...NOTATION,
  count: spellings`
    <lead> | <lead><digit> | <lead> | <lead>0 | <lead><digit> | <decimal> | <lead><digit><digit> | <lead><digit>0 | <decimal> | <lead>00
    <lead><digit><digit><digit> | <lead><digit>00 | <lead><digit><digit>00 | <lead>000 | <lead><digit>0000`,
  decimal: spellings`0.<lead> | <lead>.<lead> | <lead>.<digit><lead> | 0.<digit><lead> | <lead><digit>.<lead> | <lead><digit>.<digit><lead> | 0.0<digit><lead>`,
  part: spellings`\frac{<lead>}{<small>} | \frac{<lead>}{<lead><digit>} | \frac{<lead><digit>}{<count>} | <lead>\frac{<lead>}{<small>} | \frac{<count><times><count>}{<count>}`,
  times: spellings`+ | \times{} | - | \div{} | \times{} | + | -`,
  amount: spellings`<count> | <count> | <count> | <part> | <count> | <part> | (<count><times><count>) | (-<count>) | <count>\% | <count>^{<small>} | \pi{}`,
  reckoning: spellings`<amount><times><amount> | <amount><times><amount> | <amount><times><amount><times><amount> | [<amount><sign>(<count><times><count>)]<times><count>`,
  unit: spellings`cm | m | kg | cm^{2} | g | s | km | m^{2} | dm | cm^{3} | m^{3} | L | h | dm^{3} | mm | t | min | mL | km/h | dm^{2}`,
  arithmetic: spellings`
    <reckoning>=<count> | <reckoning>=<count>(<unit>) | <reckoning>=<amount> | <reckoning>=<count><unit> | =<reckoning> | <reckoning>=<reckoning> | <reckoning>
    <count><unit>=<count><unit> | <count>:<count>=<count>:<amount> | <count>\div<count>=<count>\cdots<lead> | <part><order><part> | <decimal>\times10^{<power>}
    <reckoning>\approx<decimal> | <part>=<part>=<amount> | <reckoning>= | <count> | <count><unit>=(<count>)<unit>`,
  unknown: [..."xxyaxmbntkpqc"],
  monomial: spellings`<lead><unknown> | <unknown> | <count><unknown> | <unknown>^{2} | <small><unknown>^{2} | <part><unknown> | <unknown><unknown> | <small><unknown><unknown> | <unknown>_{<tag>} | <unknown>^{<small>}<unknown>^{<small>}`,
  linear: spellings`<monomial><sign><count> | <monomial><sign><monomial> | <count><sign><monomial> | <monomial><sign><monomial><sign><count> | -<monomial><sign><lead> | <monomial>`,
  expression: spellings`
    <linear> | <linear> | <lead>(<linear>) | (<linear>)^{2}<sign><count> | (<linear>)(<linear>) | \frac{<linear>}{<linear>} | \frac{<linear>}{<small>}<sign><monomial>
    \sqrt{<linear>} | |<linear>| | \frac{<count>}{<monomial>}<sign>\frac{<monomial>}{<linear>} | <monomial>(<linear>)<sign><monomial>`,
  algebra: spellings`
    <expression>=<count> | <unknown>=<amount> | <expression><relation><expression> | y=<expression> | =<expression> | <expression><relation>0 | <unknown><order><signed>
    x_{1}=<signed>,x_{2}=<signed> | <unknown>=-<count> | <expression> | \Delta=<expression> | <unknown>=<expression>=<value> | <signed><order><unknown><order><signed>
    <unknown>_{n}=<linear> | S_{<tag>}=<expression> | f(<signed>)=<expression> | f'(x)=<expression> | y=<linear>(<unknown>\neq0) | <unknown>\in<interval> | k\pi<sign><value>,k\in Z`,
  vertex: [..."ABCDEOABCDEFPMNGHQ"],
  edge: spellings`<vertex><vertex> | <vertex><vertex> | <vertex><vertex> | <vertex><vertex> | <vertex><vertex> | <vertex><vertex> | <vertex><vertex>' | <vertex>_{1}<vertex>`,
  corners: ["<vertex><edge>"],
  angle: spellings`\angle <corners> | \angle <corners> | \angle <corners> | \angle <vertex> | \angle<lead>`,
  degrees: spellings`90^{\circ} | <lead>0^{\circ} | <lead><digit>^{\circ} | 180^{\circ} | 1<digit><digit>^{\circ} | <lead>5^{\circ} | 360^{\circ}`,
  ratio: spellings`\sin{} | \cos{} | \tan{}`,
  geometry: spellings`
    <angle>=<degrees> | <angle>=<angle> | <angle><sign><angle>=<degrees> | <edge>=<edge> | <angle>=<degrees><sign><angle> | <angle>=<angle><sign><angle>=<degrees>
    <edge>=<value> | <edge>//<edge> | <edge>\perp <edge> | \frac{<edge>}{<edge>}=\frac{<edge>}{<edge>} | \triangle <corners>\cong\triangle <corners>
    \triangle <corners>\sim\triangle <corners> | S_{\triangle <corners>}=<reckoning> | <edge>^{2}=<edge>^{2}<sign><edge>^{2} | <edge>=<part><edge>
    <edge>=<edge><sign><edge>=<count><unit> | <angle>=<part><angle> | <degrees><sign><degrees>=<degrees> | <ratio><angle>=\frac{<edge>}{<edge>}=<value>
    <edge>=\sqrt{<edge>^{2}<sign><lead>^{2}}=<value> | \triangle <corners>\cong\triangle <corners>(<rule>) | <ratio><degrees>=<value> | <edge>\cdot <edge>=<edge>\cdot <ratio><vertex>
    <edge>=<count>,<edge>=<count> | <ratio>(\alpha<sign>\beta)=<value> | <ratio><greek>=<value> | <edge>\parallel <edge> | Rt\triangle <corners> | \frac{<edge>}{<edge>}=<part> | \square <edge><edge>`,
  rule: spellings`SAS | AAS | ASA | SSS | HL`,
  tag: spellings`1 | 2 | 0 | 1 | 2 | 3 | n | <vertex> | <unknown> | <edge> | \max | \min | n+1`,
  quantity: spellings`<physical> | <physical>_{<tag>} | <physical> | <physical>_{<tag>} | \Delta <physical> | <physical>'`,
  physical: [..."vPFRUImtWVSaTQEGhsLfgMr", "\\rho{}", "\\eta{}", "\\lambda{}", "\\omega{}", "\\mu{}"],
  measure: spellings`<count><scientific> | <count><scientific> | <count><scientific> | <decimal>\times10^{<lead>}<scientific>`,
  scientific: spellings`V | A | \Omega{} | N | m | s | J | W | kg | m/s | g | Pa | mol | m^{2} | N/kg | m/s^{2} | kg/m^{3} | g/mol | ^{\circ}C | Hz | kW\cdot h | mol/L`,
  physics: spellings`
    <quantity>=\frac{<quantity>}{<quantity>}=\frac{<measure>}{<measure>}=<measure> | <quantity>=<measure> | <quantity>=\frac{<quantity>}{<quantity>}
    <quantity>=<quantity><quantity>=<measure>\times<measure> | <measure><sign><measure>=<measure> | <quantity>=<quantity><sign><quantity> | \frac{<measure>}{<measure>}=<amount>
    m<quantity><quantity>=\frac{1}{2}mv_{<digit>}^{2} | <quantity>=\sqrt{<small>g<quantity>} | <quantity>=\frac{<quantity><quantity>^{2}}{<small><quantity>}`,
  metal: spellings`Na | Cu | Fe | Ca | Al | Mg | Zn | Ba | K | Ag | Mn | NH_{4}`,
  radical: spellings`O | Cl | SO_{4} | CO_{3} | OH | NO_{3} | O_{<few>} | Cl_{<few>} | (OH)_{<few>} | (NO_{3})_{2} | HCO_{3} | S | Br | SO_{3} | ClO_{3} | (SO_{4})_{3}`,
  few: [..."2234"],
  compound: spellings`
    <metal><radical> | H_{2}O | <metal><radical> | <metal>_{2}<radical> | CO_{2} | H_{2}SO_{4} | HCl | O_{2} | H_{2} | <metal> | NaOH | HNO_{3} | SO_{2} | NH_{3} | CO | Cl_{2}
    <metal>^{<few>+} | H^{+} | OH^{-} | CH_{<few>} | C_{<small>}H_{<small>}OH | e^{-} | CH_{3}COOH | SiO_{2} | H_{2}O_{2}`,
  species: spellings`<compound> | <compound> | <few><compound>`,
  yields: spellings`= | = | = | \rightarrow{} | \xrightarrow{\Delta} | \overset{\Delta}{=} | \rightleftharpoons{}`,
  product: spellings`<species> | <species> | <species>\uparrow{} | <species>\downarrow{}`,
  chemistry: spellings`
    <species>+<species><yields><species>+<product> | <species>+<species><yields><product> | <species><yields><species>+<product> | <species>+<species><yields><product>+<species>+<product>
    n(<compound>)=<count>mol | <species>+<product>`,
  connective: spellings`if | or | and | so | then | let | for | where | when | since | thus | is | not | area | answer | hence | with | the | of | we have | is true`,
  circled: spellings`\text{①} | \text{②} | \text{③} | \text{④}`,
  statement: spellings`<algebra> | <geometry> | <arithmetic> | <algebra> | <geometry> | <arithmetic> | <school> | <physics> | <chemistry>`,
  step: spellings`
    <statement> | <statement> | <statement> | <statement> | <statement> | <statement> | <statement> | <statement> | <statement> | <statement> | <statement> | <statement>
    \therefore <statement> | \because <geometry> | (<lead>)<statement> | <circled><statement> | <algebra>\quad<circled> | \Rightarrow <statement> | <statement>. | <algebra>\quad\therefore <algebra>`,

  // Lecture notes: every symbol that the pen knows, under every accent.
  anyLetter: commandsOf("letter"),
  anyRelation: commandsOf("relation"),
  anyOperator: commandsOf("operator"),
  hellene: spellings`
    <greek> | <greek> | \psi{} | \nu{} | \epsilon{} | \partial{} | \kappa{} | \zeta{} | \chi{} | \Sigma{} | \Psi{} | \Lambda{} | \Pi{} | \vartheta{} | \Theta{} | \iota{} | \nabla{} | \upsilon{} | \Xi{}`,
  letter: spellings`<latin> | <capital> | <latin> | <capital> | <hellene> | <latin> | <hellene> | <capital> | <latin> | <anyLetter> | \mathbb{<blackboard>}`,
  blackboard: [..."RZCNQP"],
  accent: spellings`\hat | \tilde | \overline | \hat | \overline | \tilde | \vec | \dot | \underline | \ddot`,
  rareAccent: spellings`\overline | \widehat | \underbrace | \overbrace | \check | \acute | \grave | \boxed | \overleftarrow | \overleftrightarrow`,
  base: spellings`<letter> | <letter> | <letter> | <letter> | <letter> | <accent>{<letter>}`,
  suffix: spellings`<index> | <letter> | <latin> | <digit> | <letter><letter> | <latin>,<latin> | <letter>_{<index>} | <latin><sign><lead>`,
  exponent: spellings`<power> | <letter> | 2 | -1 | * | <letter><letter> | (<latin>) | <letter>/<small> | \dagger{} | <sign> | <letter>^{<power>} | -<letter><letter>`,
  thing: spellings`<base> | <base>_{<suffix>} | <base> | <base>^{<exponent>} | <number> | <base>_{<suffix>} | <base>' | <base>_{<suffix>}^{<exponent>} | <digit>`,
  big: spellings`\sum | \prod | \sum | \bigcup | \bigcap`,
  integral: spellings`\int{} | \int{} | \int{} | \oint{} | \iint{} | \int{} | \iiint{}`,
  factor: spellings`
    <thing> | <thing><thing> | <thing>(<thing>) | \frac{<factor>}{<thing>} | <thing>(<base>,<thing>) | \frac{<thing>}{<phrase>} | \sqrt{<phrase>} | (<phrase>) | |<thing>|
    \frac{\partial <base>}{\partial <thing>} | \frac{d<thing>}{d<letter>} | <integral>_{<suffix>}<factor>d<letter> | <big>_{<latin>=<digit>}^{<letter>}<thing> | <function><thing>
    <thing>[<phrase>] | \langle <thing>,<thing>\rangle{} | <integral><factor>d<letter> | \binom{<thing>}{<thing>} | <matrix> | \{<thing>,<thing>\} | ||<thing>|| | <big>_{<latin>\in <letter>}<thing>
    \lfloor <phrase>\rfloor{} | \lceil <thing>\rceil{} | <rareAccent>{<thing><base>} | \lim_{<letter>\to<thing>}<thing> | \min(<thing>,<thing>) | \binom{<short>}{<digit>}`,
  joiner: spellings`+ | - | \cdot{} | + | - | / | \times{} | <anyOperator> | , | \circ{} | ;`,
  phrase: spellings`<factor> | <factor> | <thing><joiner><factor> | <factor><joiner><thing> | -<factor>`,
  comparison: spellings`= | = | = | = | <relation> | \in{} | <relation> | \rightarrow{} | <anyRelation> | \approx{} | <anyRelation> | \equiv{} | \notin{} | :=`,
  note: spellings`
    <factor><comparison><phrase> | <phrase> | <thing>=<phrase> | <factor> | <phrase><comparison><thing> | <university> | <formula> | <thing>:<thing>\rightarrow <thing> | <thing>=<matrix>
    <thing>,\ldots,<thing> | <matrix> | \forall <thing><comparison><thing> | <thing><anyRelation><thing><anyOperator><anyLetter> | <tables>`,
};
