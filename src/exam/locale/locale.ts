/** The words of one language that say something about a paper. A language leaves out what it has no words for. */
export interface Locale {
  /** Words with which a question commonly opens. */
  opener: RegExp;
  /** The few openers that are so sure that whatever stands before them is the number, however spoilt. */
  sureOpener: RegExp;
  /** Words that ask for an answer. */
  asks: RegExp;
  /** Words that set a task, and so open a part and never an option. */
  task?: RegExp;
  /** The last word of a stem that a pupil's letters may follow with no bracket. */
  leadsToAnswer?: RegExp;
  /** The marks that a question is worth. */
  marks: RegExp;
  /** Marks of two digits, at the start of a question. */
  manyMarks?: RegExp;

  /** In a heading: what each of its questions is worth. Captures the number. */
  marksEach: RegExp;
  /** The start of a printed answer or solution. */
  solution: RegExp;
  /** The word before a printed answer, which is no part of it. */
  answerWord: RegExp;

  /** A section's heading. */
  heading: RegExp;
  /** The kind of a section's questions, near the start of a row that counts them. */
  sectionKind?: RegExp;
  choiceSection: RegExp;
  blankSection: RegExp;
  longSection?: RegExp;

  /** Words in a paper's title. */
  title: RegExp;
  /** Words that tell candidates how to sit the exam. */
  instructions: RegExp;
  pageNumber: RegExp;

  /** Words that may mean a figure. */
  namesFigure: RegExp;
  /** Words that surely mean one. */
  needsFigure?: RegExp;
  /** The number of a figure that is named. */
  figureNumber: RegExp;
  /** A last word that leads into a formula or a list. */
  leadIn?: RegExp;
  /** A word of running text. */
  word: RegExp;
}
