import type { Locale } from "./locale.ts";

export const CHINESE: Locale = {
  opener: /已知|如图|如下图|下列|下面|下图|[若设在某求把将用]|函数|直线|命题|计算|化简|定义|对于|关于|给出/,
  sureOpener: /已知|如图|下列|[(（]\d+分|\d+分[)）]/,
  asks: /多少|几个|哪|则|求|计算|证明|填|画|写出|算一?算|数一数|列式|选择|判断|图|下面|下列/,
  leadsToAnswer: /[是为有则于]$/,
  marks: /[(（[【]\s*(?:本小?题\s*(?:满分|共)?\s*)?\d{1,3}\s*分\W{0,2}[)）\]】]/,
  manyMarks: /^[(（]\D{0,6}\d\d\s?分/,
  marksEach: /每小?题\s*(\d+(?:\.\d+)?)\s*分/,
  solution: /^\W?(?:答|解|参考|正确答案|故选|考点|分析|详解|证明|知识点)/u,
  answerWord: /^[【[]?(?:参考|正确)?答案?[】\]：:]+\s*/,

  heading: /^第\s*[一二三ⅠⅡⅢI]+\s*(?:卷|部分)|^.{0,8}本大?题共\s?\d+\s?个?小题/,
  sectionKind:
    /^(?=.*(?:小题|每题|共\s*\d+\s*分)).{0,6}(?:选择?|填空|解答|[单多]选|判断|计算|证明|应用|简答|综合|作图|实验)题/,
  choiceSection: /^(?!.*非选择).*(?:选择题|[单多]选)/,
  blankSection: /填空/,
  longSection: /解答题/,

  title: /试[卷题]|考试|测试|联考|月考/,
  instructions: /答题卡|答题纸|答题前|答卷|考生|准考证|考试结束|本试卷|试卷上|铅笔把|签字笔/,
  pageNumber: /第\s*\S{1,3}\s*页|[试题]卷\s*第\s*\d|共\s*\d+\s*页/,

  namesFigure: /[图圖](?![象像书書])|图[象像]如/,
  needsFigure: /如图/,
  figureNumber: /(?<=图 ?\(?)[\d甲乙丙]/,
  leadIn: /[是为有则]\s*$/,
  word: /\p{Script=Han}/u,
};
