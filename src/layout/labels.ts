// What the start of a printed row can say about it: a question's number, an option's letter, a part, a heading.
import { wordiness } from "../exam/questions/notation.ts";

export interface PrintedNumber {
  value: number;
  /** "word" for `Q1` and `Problem 1`, "dot" for `1.` and `1、`, "bracket" for `1)`, "ringed" for `①`, or else "bare". */
  style: "word" | "dot" | "bracket" | "ringed" | "bare";
  /** The text that follows it. */
  rest: string;
}

const NUMBER_STYLES: [PrintedNumber["style"], RegExp][] = [
  [
    "word",
    /^[^\p{L}\d]{0,4}(?:Q(?:ues(?:tion)?)?|Problem|Exercise|Task|例题?|题目?|第)\s*\.?\s*(?:No\.?\s*)?(\d{1,3})(?!\d|\s*[页卷])\s*(?:题|[.．:：、)）-])?/iu,
  ],
  // Up to two stray marks may stand before the number, where it was ticked or circled. `3.5` is no number 3.
  [
    "dot",
    /^(?:[^\p{Script=Han}\d(（=+<>√]{1,2}\s*|[(（](?=\d+\s?[.．]\D))?(\d{1,3}|\d \d)\s?(?:[.．](?!\d{1,2}(?!\d|\.))|、|[，,:：·/。](?=\s*[\p{Script=Han}(（]))/u,
  ],
  // A number that was written over, known by the words that open the question after it.
  [
    "bare",
    /^[^\p{Script=Han}\d]{0,4}(\d{1,2})[^\p{Script=Han}]{0,3}?(?=已知|如图|下列|(?<= )(?:Let|Suppose|Consider|Find|Show|Prove) |[(（]\d+分|\d+分[)）])/u,
  ],
  ["bracket", /^([1-5]?\d)\s?[)）]/],
  ["bare", /^[「★☆*▲◆·]{0,2}(\d{1,3})(?:\s+(?=[\p{Script=Han}A-Z([（【])|(?=[\p{Script=Han}[（【]|\.\d))/u],
];

export function printedNumberOf(text: string): PrintedNumber | undefined {
  if (/^[(（]\s?\d{1,2}\s?(?:[)）]|分)/.test(text)) return undefined;
  for (const [style, pattern] of NUMBER_STYLES) {
    const match = pattern.exec(text);
    const value = Number(match?.[1].replace(" ", ""));
    if (match && value > 0) return { value, style, rest: text.slice(match[0].length).replace(/^[.．\s]+/, "") };
  }
  return undefined;
}

/** An option's letter with its mark, such as `A.` or `(B)`, at the start of a text. Captures the letter. */
export const OPTION_LABEL = /^[(（/\\"']?([A-H]|c(?=[.．。]))\s?(?:[.．。、:：)）]|(?=\p{Script=Han}))\s*/u;

/** A part's label, such as `(1)`, `(ii)`, `b.` or `①`, at the start of a text. Captures it without its marks. */
export const PART_LABEL =
  /^(?:[(（]\s?(\d{1,2}|[a-z]|[ivx]{1,4}|[IVX]{1,4}|[Ⅰ-Ⅻ])\s?[)）]|([a-h]|[ivx]{1,4})(?:\)|\.(?=\s))|([①-⑳⑴-⒇]))\s*/;

/** The marks that a question is worth, as they often stand right after its number. */
export const MARKS =
  /[(（[【]\s*(?:本小?题\s*(?:满分|共)?\s*)?\d{1,3}\s*(?:分|points?|marks?|pts?|mks?)\W{0,2}[)）\]】]/i;

const CHINESE_NUMERAL = /^[一二三四五六七八九十]{1,3}\s*[、.．,，:：]/;
const SECTION_KIND = /(?:选择?|填空|解答|[单多]选|判断|计算|证明|应用|简答|综合|作图|实验)题/;
const ENGLISH_HEADING =
  /^(?:(?:section|part)\s*[-–:]?\s*(?:[A-H]|[IVX]+|\d)\b(?![a-z)])|each question\b|\d+\s*(?:marks?|points?)(?: each| questions?)?\W*$)/i;

export function isHeading(text: string): boolean {
  if (ENGLISH_HEADING.test(text)) return /^[A-Z\d]/.test(text) && wordiness(text) < 30;
  if (/^第\s*[一二三ⅠⅡⅢI]+\s*(?:卷|部分)/.test(text) || isInstructionsHeading(text)) return true;
  const kind = SECTION_KIND.exec(text);
  if (kind && kind.index <= 6 && /小题|每题|共\s*\d+\s*分/.test(text) && printedNumberOf(text)?.style !== "dot")
    return true;
  if (/^.{0,8}本大?题共\s?\d+\s?个?小题/.test(text)) return true;
  return CHINESE_NUMERAL.test(text) && wordiness(text) >= 3;
}

/** A heading such as `三、看图列式`, which in a workbook is often a question itself. */
export function taskHeadingOf(text: string): { number: string; rest: string } | undefined {
  const numeral = CHINESE_NUMERAL.exec(text)?.[0];
  if (!numeral || /小题/.test(text)) return undefined;
  return { number: numeral.replace(/\P{Script=Han}/gu, ""), rest: text.slice(numeral.length).trim() };
}

export function isInstructionsHeading(text: string): boolean {
  return /^[^\p{L}\d]*(?:注意事项|考生须知|考生注意|答题须知|答题要求|(?:general |important |exam )?(?:instructions?|directions|rules)\b(?: (?:to|for) (?:the )?\w+)?\W*$)/iu.test(
    text,
  );
}

/** Words that tell candidates how to sit the exam. */
export const INSTRUCTION_WORDS =
  /答题卡|答题纸|答题前|答卷|考生|准考证|考试结束|本试卷|试卷上|铅笔把|签字笔|\b(?:answer (?:all|any|sheet|book(?:let)?)|attempt (?:all|any)|all questions|calculators? (?:is|are|may)|invigilator|this (?:exam|paper|test|quiz)|your (?:name|roll)|question paper|not (?:allowed|permitted))/i;

/** Words with which a question commonly opens. */
export const OPENER =
  /已知|如图|如下图|下列|下面|下图|[若设在某求把将用]|函数|直线|命题|计算|化简|定义|对于|关于|给出|\b(?:Let|Suppose|Consider|Find|Prove|Show|Given?|What|Which|How|Why|Write|Compute|Calculate|Evaluate|Solve|Explain|Describe|State|Define|Determine|Simplify|Sketch|For|If|A|An|The)\b/;

/** Something that asks for an answer. */
export const ASKS =
  /[?？]|____|[(（]\s*[)）]|多少|几个|哪|则|求|计算|证明|填|画|写出|算一?算|数一数|列式|选择|判断|图|下面|下列|\b(?:find|prove|show that|compute|calculate|evaluate|solve|explain|describe|determine|simplify|sketch|write|give)\b/i;

const PAGE_NUMBER =
  /第\s*\S{1,3}\s*页|[试题]卷\s*第\s*\d|共\s*\d+\s*页|\bpage\s*\d+(?:\s*(?:of|\/)\s*\d+)?\W*$|^\W*(?:P\.?T\.?O|please turn over|turn over)\b/i;

export function isPageNumber(text: string): boolean {
  return PAGE_NUMBER.test(text) && wordiness(text) < 26;
}
