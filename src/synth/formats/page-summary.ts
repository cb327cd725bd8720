import type { PageLabels } from "../exam/labels.ts";

/**
 * A page's labels as JSON in which each field always has one type. Hugging Face's `webdataset` loader takes the types
 * from five samples, and fails later on a null that becomes text, an empty list that fills, or a 1 that becomes 0.8.
 */
export function pageSummary(labels: PageLabels & { writer: string }): string {
  const { version, width, height, language, columns, writer } = labels;
  const questions = labels.questions.map(({ number, type, text, figures, legible, answer, box, visibility }) => {
    const fields = { number, type, text, figures, legible, answer: answer ?? "" };
    return withFields(fields, `"box":[${box.map(float).join()}],"visibility":${float(visibility)}`);
  });
  return `${withFields({ version, width, height, language, columns, writer }, `"questions":[${questions.join()}]`)}\n`;
}

/** `JSON.stringify` would write a whole number without its point. */
const float = (value: number): string => (Number.isInteger(value) ? value.toFixed(1) : String(value));

const withFields = (fields: object, more: string): string => `${JSON.stringify(fields).slice(0, -1)},${more}}`;
