import { PDFDocument, StandardFonts } from "pdf-lib";

const QUESTIONS = ["1. Six times seven is ", "2. Half of one, as a number, is "];

/** One PDF with a page for each pupil, who has typed their answers into its blanks. */
export async function answeredPages(...pupils) {
  const pdf = await PDFDocument.create();
  const font = await pdf.embedFont(StandardFonts.TimesRoman);
  for (const [pupil, answers] of pupils.entries()) {
    const page = pdf.addPage([400, 160]);
    for (const [at, text] of QUESTIONS.entries()) {
      const [x, y] = [40 + font.widthOfTextAtSize(text, 12), 110 - 36 * at];
      page.drawText(`${text}____________.`, { x: 40, y, font, size: 12 });
      const field = pdf.getForm().createTextField(`answer-${pupil}-${at}`);
      field.setText(answers[at]);
      field.addToPage(page, { x, y: y - 1, width: 70, height: 14, borderWidth: 0 });
    }
  }
  return pdf.save();
}
