import { MATHEMATICS } from "./formulas.ts";
import { type Grammar, spellings } from "./grammar.ts";

/** The notation of secondary-school and first-year papers, of which question banks hold too little. */
export const NOTATION: Grammar = {
  ...MATHEMATICS,
  greek: spellings`
    \alpha{} | \beta{} | \theta{} | \lambda{} | \omega{} | \varphi{} | \mu{} | \pi{} | \sigma{} | \gamma{} | \rho{} | \xi{} | \varepsilon{}
    \tau{} | \eta{} | \delta{} | \phi{} | \Omega{} | \Gamma{} | \Phi{} | \Delta{} | \ell{}`,
  relation: spellings`= | = | = | < | > | \leq{} | \geq{} | \leqslant{} | \geqslant{} | = | \neq{} | \approx{}`,
  order: spellings`< | > | \leq{} | \geq{} | \leqslant{} | \geqslant{}`,
  point: spellings`<capital> | <capital> | <capital> | <capital> | <capital>_{1} | <capital>_{1} | <capital>_{2} | <capital>'`,
  dash: spellings`- | \text{-} | \text{–}`,
  side: ["<point><point>"],
  arrow: spellings`
    \overrightarrow{<side>} | \overrightarrow{<side>} | \overrightarrow{<side>} | \vec{<latin>} | \boldsymbol{<latin>} | \vec{<latin>}_{<index>}
    \overrightarrow{<latin>_{<lead>}}`,
  multiple: spellings`<arrow> | <arrow> | <small><arrow> | \frac{<lead>}{<small>}<arrow> | <latin><arrow> | <greek><arrow>`,
  vectors: spellings`
    <arrow>=<multiple><sign><multiple> | <arrow>\cdot<arrow>=<value> | |<arrow><sign><multiple>| | <arrow>=<tuple> | <arrow> | <arrow>\perp<arrow>
    <arrow>\cdot(<arrow><sign><arrow>) | \cos\langle<arrow>,<arrow>\rangle | \frac{|<arrow>\cdot<arrow>|}{|<arrow>|} | <arrow>^{2} | \{<arrow>,<arrow>,\ldots,<arrow>\}`,
  signed: spellings`<digit> | -<lead> | <value> | <lead> | <latin>`,
  tuple: spellings`(<signed>,<signed>) | (<signed>,<signed>,<signed>) | \left(<value>,<value>\right) | \left(<value>,<signed>,<value>\right) | (x_{<digit>},y_{<digit>})`,
  value: spellings`
    \frac{<lead>}{<small>} | <number> | \sqrt{<small>} | -<lead> | <small>\sqrt{<small>} | \frac{\sqrt{<small>}}{<small>} | -\frac{<lead>}{<small>}
    \frac{<small>\sqrt{<small>}}{<small>} | \frac{\pi}{<small>} | \frac{<lead><digit>}{<number>} | \sqrt{<lead><digit>} | -\frac{\sqrt{<small>}}{<small>}
    \frac{<small>\sqrt{<lead><digit>}}{<lead><digit>} | \frac{<small>\pi}{<small>} | <lead><sign><small>\sqrt{<small>} | -\sqrt{<number>} | <small>\pi
    \frac{<lead><sign>\sqrt{<small>}}{<small>} | \sqrt{<small>}<sign><lead> | \pm<value> | \frac{<lead>}{\sqrt{<small>}} | <lead><digit>^{\circ}`,
  interval: spellings`
    (<signed>,<lead>) | [<signed>,<lead>] | \left(<value>,+\infty\right) | \left(-\infty,<value>\right] | \left[<signed>,<value>\right)
    \left(<signed>,<value>\right] | \left[<value>,<value>\right] | (-\infty,<signed>) | [<signed>,+\infty) | (<value>,<value>)`,
  field: spellings`R | \mathbf{R} | \mathbb{R} | \mathbf{Z} | \mathbf{N}^{*} | \mathrm{N} | Z | N^{*} | \mathbb{Z} | \mathbb{N} | \mathbb{Q} | \mathbb{C} | \mathbb{R}^{<index>}`,
  polynomial: spellings`
    <latin:v>^{2}<sign><small><latin:v><sign><lead> | <latin>x^{2}<sign><latin>x<sign><latin> | x^{2}+y^{2}<sign><small>x<sign><small>y<sign><lead>
    <latin>x<sign><small>y<sign><lead> | (x<sign><lead>)^{2}+(y<sign><lead>)^{2} | <latin>^{<small>}<sign><latin>^{<small>} | <latin>x+(<latin><sign><lead>)y<sign><latin>`,
  set: spellings`
    \{<signed>,<digit>,<lead>\} | \{x|<signed><order>x<order><lead>\} | \left\{x\mid <short><order><short>\right\} | \{x\in <field>|<polynomial><relation>0\}
    \left\{<value>,<value>\right\} | \varnothing | \{<latin>_{n}\} | \{<latin>_{1},<latin>_{2},\cdots,<latin>_{n}\}`,
  inclusion: spellings`\subseteq{} | \cap{} | \cup{} | \subset{} | \supseteq{} | \subsetneqq{} | \subsetneq{} | \supset{}`,
  sets: spellings`
    <capital>=<set> | <capital>=<set> | <capital><inclusion><capital> | <capital>\cap <capital>=<set> | (\complement_{<capital>}<capital>)<inclusion><capital>
    \forall <latin>\in <field>,<polynomial><order>0 | \exists <latin>\in <field>,<short><order>0 | <latin>\in<interval> | <latin>,<latin>\in <field>
    <interval>\cup<interval> | <latin>\notin <capital> | \neg p\wedge q | p\vee q | <short>\Rightarrow <short> | p\Leftrightarrow q`,
  solids: spellings`
    ABCD<dash>A_{1}B_{1}C_{1}D_{1} | <capital><dash><corner><capital> | <side>\perp <side> | <side>\parallel <side> | <side>//<side> | <side>=<value> | <side>
    \triangle <point><point><point> | \angle <point><point><point>=<lead><digit>^{\circ} | |<side>|<sign>|<side>| | \odot <capital> | <side>=<small><side>
    l_{<small>}:<polynomial>=0 | <point><tuple> | l_{1}\perp l_{2} | \overset{\frown}{<capital><capital>} | \triangle ABC\sim\triangle <corner> | \square ABCD
    \frac{x^{2}}{<small>}<sign>\frac{y^{2}}{<number>}=1 | C:\frac{x^{2}}{a^{2}}<sign>\frac{y^{2}}{b^{2}}=1(a>b>0) | <geometry> | l`,
  functions: spellings`
    <name>(x)=<polynomial> | <polynomial><relation><signed> | <name>(x)=<sum> | \frac{<lead>}{<latin>}+\frac{<lead>}{<short>} | y=\sqrt{<polynomial>}
    <name>(x)=<atom><function>\left(<greek>x<sign><value>\right) | \left(\frac{<lead>}{<small>}\right)^{<power>} | \log_{<index>}<atom><sign>\lg <number>
    e^{<power>}<sign>\ln <atom> | <latin>_{n+1}=<small><latin>_{n}<sign><atom> | \frac{<latin><sign><latin>}{<latin><sign><latin>} | <name>^{-1}(<latin>)
    <function>^{2}<variable> | \log_{\frac{1}{<small>}}<atom> | \overline{<latin>}=<sum> | C_{<lead>}^{<small>} | <name>\left(<value>\right)<relation><signed> | <number>\mathrm{cm}^{<small>}`,
  label: spellings`<capital> | <capital> | <capital>,<capital> | <capital>|<capital> | <capital>_{<index>} | <number> | <capital>_{1},<capital>_{2}`,
  script: spellings`\mathcal{B} | \mathcal{A} | \mathcal{F} | \mathcal{L} | \mathcal{N} | \mathcal{P} | \mathcal{C} | \mathbb{E} | \mathbb{P} | \nabla{}`,
  entry: spellings`<digit> | -<lead> | <digit> | <latin> | <atom> | <lead>/<small> | <value>`,
  grid: spellings`
    <entry>&<entry>\\<entry>&<entry> | <entry>&<entry>&<entry>\\<entry>&<entry>&<entry>\\<entry>&<entry>&<entry> | <entry>\\<entry>
    <entry>\\<entry>\\<entry> | <entry>&<entry>&<entry>&<entry>\\<entry>&<entry>&<entry>&<entry>\\<entry>&<entry>&<entry>&<entry>\\<entry>&<entry>&<entry>&<entry> | <entry>&<entry>&<entry>\\<entry>&<entry>&<entry>`,
  matrix: spellings`\begin{pmatrix}<grid>\end{pmatrix} | \begin{bmatrix}<grid>\end{bmatrix} | \begin{bmatrix}<grid>\end{bmatrix} | \begin{vmatrix}<grid>\end{vmatrix}`,
  tables: spellings`
    <name>(x)=\begin{cases}<sum>,&x<order><digit>\\<short>,&x<order><digit>\end{cases} | <capital>=<matrix> | <matrix>
    <name>(x)=\begin{cases}<polynomial>,x<order><digit>\\<short>,x<order><digit>\end{cases} | \begin{cases}<equation>\\<equation>\\<equation>\end{cases}
    \begin{cases}<polynomial>=<digit>\\<equation>\end{cases}`,
  university: spellings`
    <calculus> | <calculus>=<short> | <name>_{<label>}(<latin>)=<sum> | <name>_{<label>}(<latin>|<latin>) | <capital>_{<label>} | <variable>_{<index>}<variable>_{<index>} | <tables> | <capital>_{<index>},<capital>_{<index>},\ldots | <script>(<variable>) | <script>[<capital>\mid <capital>]
    T:<field>\to <field> | <name>_{<capital>_{<index>},<capital>}(x,y) | e^{-<atom>} | e^{-<latin>|<latin>|} | <greek>_{<lead>},<greek>^{2} | \int <term>\,d<latin> | \mathbb{Z}_{<number>}^{*} | <vectors> | [<arrow>]_{<script>} | <capital>^{-1} | <capital>^{T}<capital> | n^{th} | \tilde{<latin>}\sim <script>
    <capital>_{<lead>\times <lead>} | \prod_{i=1}^{n}<atom> | <short>\equiv <number> | <latin>\oplus <latin>\otimes <latin> | \dot{<latin>}=\hat{<variable>} | \frac{<atom>!}{(<short>)!} | <tables>`,
  school: spellings`<functions> | <solids> | <value> | <vectors> | <sets> | <equation> | <functions> | <solids> | <interval> | <tuple> | <variable> | <university> | <tables>`,
  option: spellings`<value> | <value> | <interval> | <value> | <tuple> | <set> | <number> | <school> | <school>`,
};
