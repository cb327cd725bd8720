import type { Locale } from "./locale.ts";

export const ENGLISH: Locale = {
  opener:
    /\b(?:Let|Suppose|Consider|Find|Prove|Show|Given?|What|Which|How|Why|Write|Compute|Calculate|Evaluate|Solve|Explain|Describe|State|Define|Determine|Simplify|Sketch|For|If|A|An|The)\b/,
  sureOpener: /(?<= )(?:Let|Suppose|Consider|Find|Show|Prove) /,
  asks: /\b(?:find|prove|show that|compute|calculate|evaluate|solve|explain|describe|determine|simplify|sketch|write|give)\b/i,
  task: /^\W*\w?\W*(?:find|prove|show that|compute|calculate|evaluate|solve|explain|describe|define|simplify)\b/i,
  marks: /[(（[【]\s*\d{1,3}\s*(?:points?|marks?|pts?|mks?|Punkte?|pontos?|puntos?|punti|[PM])\W{0,2}[)）\]】]/i,
  marksEach: /(?<=each \w+ (?:carries|is worth) )(\d+)|(\d+) (?:marks?|points?|pts) each/i,
  solution: /^\W?(?:sol|ans|key|correct|proof|explanation|l[öo]s|antw|resp|resol|r[ée]pon|corrig|отв|реш)/i,
  answerWord: /^(?:correct )?(?:ans(?:wer)?|key)\s?[:.]+\s*/i,

  heading:
    /^(?:(?:section|part)\s*[-–:]?\s*(?:[A-H]|[IVX]+|\d)\b(?![a-z)])|each question\b|\d+\s*(?:marks?|points?)(?: each| questions?)?\W*$)/i,
  choiceSection: /multiple.choice/i,
  blankSection: /fill in|short.answer questions/i,

  title: /\b(?:exam(?:ination)?|quiz|test|university|school)\b/i,
  instructions:
    /\b(?:answer (?:all|any|sheet|book(?:let)?)|attempt (?:all|any)|all questions|calculators? (?:is|are|may)|invigilator|this (?:exam|paper|test|quiz)|your (?:name|roll)|question paper|not (?:allowed|permitted))/i,
  pageNumber: /\bpage\s*\d+(?:\s*(?:of|\/)\s*\d+)?\W*$|^\W*(?:P\.?T\.?O|please turn over|turn over)\b/i,

  namesFigure: /\b(?:fig(?:ur[ae])?s?|diagram|graphed|(?:following|this) graph|graph (?:below|above)|shown|picture)\b/i,
  figureNumber: /(?<=(?:fig\.?|figure) ?\(?)\d/i,
  word: /\b(?!sin|cos|tan|log|lim)[A-Za-z][a-z]*[aeiouy][a-z]+|\b(?:of|is|in|to|be|an|if)\b/,
};
