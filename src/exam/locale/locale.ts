/** The words of one language that say something about a paper. A language leaves out what it has no words for. */
export interface Locale {
  /** A word and a question's number, at the start of a row. Captures the number. */
  numberedWord: RegExp;
  /** Words with which a question commonly opens. */
  opener: RegExp;
  /** The few openers that are so sure that whatever stands before them is the number, however spoilt. */
  sureOpener: RegExp;
  /** Words that ask for an answer. */
  asks: RegExp;
  /** Words that set a task, and so open a part and never an option. */
  task?: RegExp;
  /** The end of a stem that its options complete. */
  leadsToOptions?: RegExp;
  /** The last word of a stem that a pupil's letters may follow with no bracket. */
  leadsToAnswer?: RegExp;
  /** The marks that a question is worth. */
  marks: RegExp;
  /** Marks of two digits, at the start of a question. */
  manyMarks?: RegExp;

  /** A section's heading. */
  heading: RegExp;
  /** The numeral before a section's name. */
  sectionNumeral?: RegExp;
  /** The kind of a section's questions, near the start of a row that counts them. */
  sectionKind?: RegExp;
  /** The word for a section's questions. A heading with it sets no task of its own. */
  sectionCount?: RegExp;
  /** Words of the rows that a heading runs on into. */
  headingGoesOn?: RegExp;
  choiceSection: RegExp;
  blankSection: RegExp;
  longSection?: RegExp;

  /** Words in a paper's title. */
  title: RegExp;
  instructionsHeading: RegExp;
  /** Words that tell candidates how to sit the exam. */
  instructions: RegExp;
  pageNumber: RegExp;

  /** Words that may mean a figure. */
  namesFigure: RegExp;
  /** Words that surely mean one. */
  needsFigure?: RegExp;
  /** The number of a figure that is named. */
  figureNumber: RegExp;
  /** A row's last word, if the bracketed number that starts the next row may be its own. */
  beforeReference?: RegExp;
  /** A last word that leads into a formula or a list. */
  leadIn?: RegExp;
  /** A word of running text. */
  word: RegExp;
}
