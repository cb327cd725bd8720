import type { Random } from "../../base/random.ts";
import { expand, type Grammar, spellings } from "./grammar.ts";

/** School and first-year mathematics. It is well formed, but need not be true. */
export const MATHEMATICS: Grammar = {
  digit: [..."2134567890"],
  lead: [..."213456789"],
  small: [..."2345689"],
  number: spellings`<lead> | <lead> | <lead><digit> | <lead><digit> | <lead><digit><digit> | <digit>.<digit> | <lead>.<digit><lead>`,
  latin: [..."xaybnctzkmrdpuvqsehwfgijlo"],
  capital: [..."ABCDPEFMNOQRSTXYVLHGIKUWZJ"],
  greek: spellings`\alpha{} | \theta{} | \beta{} | \pi{} | \lambda{} | \mu{} | \sigma{} | \gamma{} | \phi{} | \omega{} | \rho{} | \varepsilon{} | \delta{}`,
  variable: spellings`<latin:a> | <latin> | <latin:b> | <latin> | <latin:a> | <greek> | <capital>`,
  index: spellings`<lead> | n | i | 0 | k | j | n+1 | n-1 | ij | <latin>`,
  power: spellings`2 | 2 | 3 | <small> | n | <latin> | -<lead> | -<latin> | <latin><sign><lead> | <small><latin> | \frac{<lead>}{<small>}`,
  sign: spellings`+ | -`,
  operator: spellings`+ | - | + | - | + | \times{} | \div{} | \pm{} | \cdot{} | /`,
  relation: spellings`= | = | = | = | = | \leq{} | \geq{} | < | > | \neq{} | \approx{}`,
  function: spellings`\sin{} | \cos{} | \tan{} | \log{} | \ln{} | \log_{<small>}`,
  name: [..."fgFhPuy"],
  atom: spellings`<variable> | <number> | <variable> | <variable>^{<power>} | <variable>_{<index>} | <small><variable> | <variable>_{<index>}^{<power>}`,
  term: spellings`
    <atom> | <atom> | <number> | <small><variable>^{<power>} | <variable><variable> | \frac{<short>}{<short>} | \frac{<number>}{<small>}
    \sqrt{<short>} | (<sum>) | (<sum>)^{<power>} | <function><variable> | <function>(<short>) | <name>(<variable>) | <small>\sqrt{<number>}
    \frac{<sum>}{<term>} | e^{<power>} | |<short>| | [<sum>] | <variable>! | \sqrt[<small>]{<atom>} | <name>'(<variable>)`,
  short: spellings`<atom> | <number> | <atom><sign><atom> | <term>`,
  sum: spellings`<atom><sign><atom> | <term><operator><term> | <term> | <term><sign><term><sign><atom> | -<term>`,
  value: spellings`<number> | \frac{<lead>}{<small>} | -<lead> | \sqrt{<small>} | <small>\sqrt{<small>} | \frac{\sqrt{<small>}}{<small>} | -\frac{<lead>}{<small>} | \frac{\pi}{<small>}`,
  segment: spellings`AB | BC | AC | CD | AD | <capital><capital>`,
  corner: spellings`ABC | A | BAC | AOB | <capital><capital><capital>`,
  interval: spellings`(<digit>,<lead>) | [-<lead>,<lead>] | (<value>,+\infty) | (-\infty,<value>] | [0,<value>)`,
  equation: spellings`<sum><relation><short> | <atom>=<sum> | <name>(<latin:a>)=<sum> | <sum>=<sum> | <variable>=<value>`,
  calculus: spellings`
    \int <term>d<latin:a> | \int_{<digit>}^{<atom>}<term>d<latin:a> | \sum_{<latin:i>=<digit>}^{n}<term> | \lim_{<latin:a>\to<digit>}<term>
    \sum_{n=1}^{\infty}<term> | \lim_{<latin:a>\to\infty}<term> | \frac{d<latin>}{d<latin:a>}=<sum> | \frac{\partial <name>}{\partial <latin:a>}=<term>`,
  geometry: spellings`
    \angle <corner>=<lead><digit>^{\circ} | <segment>\perp <segment> | <segment>\parallel <segment> | \therefore <segment>=<value>
    \because <segment>=<segment> | \triangle ABC\cong\triangle <capital><capital><capital> | S_{\triangle ABC}=<value>
    \overrightarrow{<segment>}\cdot\overrightarrow{<segment>}=<value> | \vec{a}=(<digit>,-<lead>) | \Delta=<sum>`,
  sets: spellings`
    <latin>\in<interval> | A\cap B=\{<digit>,<lead>\} | A\cup B=<interval> | <capital>\subset <capital> | \forall <latin:a>,<equation>
    \exists <latin:a>\in\mathbb{R},<short>>0 | \{<atom>,\ldots,<atom>\} | <number>\%\times<number> | \bar{x}=<number> | \hat{y}=<sum>`,
  table: spellings`
    \begin{cases}<atom><sign><atom>=<number>\\<atom><sign><atom>=<number>\end{cases}
    f(x)=\begin{cases}<short>,&x>0\\<short>,&x\leq0\end{cases}
    <capital>=\begin{pmatrix}<digit>&<atom>\\-<lead>&<digit>\end{pmatrix}
    \begin{vmatrix}<latin>&<digit>\\<digit>&<latin>\end{vmatrix}=<number>
    \begin{aligned}<atom>&=<sum>\\&=<value>\end{aligned}`,
  formula: spellings`<equation> | <sum> | <equation> | <calculus> | <calculus>=<short> | <geometry> | <equation> | <sets> | <geometry> | <table>`,
};

/** Spells out a template in a grammar. `{}` only keeps a command apart from what follows, so it is tidied away. */
export function spellMathematics(template: string, random: Random, grammar = MATHEMATICS, depth?: number): string {
  return expand(template, grammar, random, depth)
    .replace(/\{\}(?=[a-zA-Z])/g, " ")
    .replaceAll("{}", "");
}

export const inventFormula = (random: Random): string => spellMathematics("<formula>", random);
