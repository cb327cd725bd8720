import { strFromU8, unzipSync } from "fflate";
import { paperOfResult } from "../../src/export/paper.ts";
import { examWord } from "../../src/export/word/paper.ts";
import { descendantsOf, parseXml } from "../../src/input/xml.ts";

export const question = (fields) => ({
  text: "",
  number: "10",
  status: "ok",
  reasons: [],
  figures: [],
  ...fields,
});
export const paperOf = (...questions) => ({ warnings: [], passages: [], questions: questions.map(question) });

/** The body of a result's Word file. Throws if its XML is ill-formed. */
export async function wordBody(result) {
  const xml = strFromU8(unzipSync(await examWord(paperOfResult(result), new Map()))["word/document.xml"]);
  return parseXml(xml).children.find(({ name }) => name === "body");
}

export const named = (element, wanted) => descendantsOf(element).filter(({ name }) => name === wanted);
export const textIn = ({ text, children }) => text + children.map(textIn).join("");

/** One formula for each construct that the readers write, and for what people commonly type. */
export const FORMULAS = String.raw`
a\neq b\notin(-\infty,0]\angle A\perp|x|f'(x)/2
\{x|x<1,y>2\}\|v\|
20\%+a_{1}
\frac{20\%}{2}
\vec{e}_{1}+\vec{e}_{2}a^{*}b^{*}c
x_{i}^{2}{}_{6}^{14}C
\sqrt{2}\sqrt[3]{x}\binom{n}{k}
\sum_{i=1}^{n}a_{i}+\prod_{k}k=\int_{0}^{1}x\,dx+\int(x+1)dx
\lim_{x\rightarrow0}\frac{\sin x}{x}\log_{2}8\operatorname{lg}x\cos^{2}(x+1)
\begin{pmatrix}1 & 2 \\ 3 & 4\end{pmatrix}\begin{bmatrix}1 \\ {}[2]\end{bmatrix}\begin{vmatrix}a & b \\ c & d\end{vmatrix}
f(x)=\begin{cases}x & x>0 \\ 0\end{cases}
\begin{array}{r}478 \\ +256 \\ \hline 734\end{array}
\left[\begin{array}{cc|c}1 & 2 & 3 \\ 4 & 5 & 6\end{array}\right]
\begin{aligned}y & =2x+x \\ & =3x\end{aligned}
\begin{gathered}a=1 \\ b=22\end{gathered}
\boxed{x=1}\underbrace{a+b}_{n}\overbrace{c+d}^{m}
A\xrightarrow[b]{a}B\xrightarrow{\Delta}C\overset{\text{点燃}}{=}D\underset{x}{y}\overset{\frown}{AB}
\textcircled{1}\textcircled{12}\textcircled{a}\textcircled{+}
\mathbb{R}\mathcal{A}\mathbf{v}\mathrm{kg}\boldsymbol{a}\text{if so}\quad x\qquad y\;z\!w~v
\left(\frac{1}{2}\right)^{2}\left\{a\middle|b\right\}\left.\frac{a}{b}\right|_{0}\left\langle a\right\rangle
\vec{a}\hat{a}\bar{a}\dot{a}\ddot{a}\dddot{a}\tilde{a}\check{a}\breve{a}\acute{a}\grave{a}\mathring{a}
\overline{AB}\underline{AB}\overrightarrow{AB}\overleftarrow{AB}\overleftrightarrow{AB}\widehat{AB}\widetilde{AB}
\sum_{\substack{i \\ j}}\cancel{x}\phantom{x}30^{\circ}
\text{a<b, 5\% \& caf\'e}\#\_\$[a](b)
(a+b)^{2}x^{+}+1)=
a \\ b`
  .trim()
  .split("\n");
