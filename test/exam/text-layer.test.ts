import { degrees, PDFDocument, rgb, StandardFonts } from "pdf-lib";
import sharp from "sharp";
import { afterAll, describe, expect, it } from "vitest";
import { Inkgraph, replayAudit } from "../../src/index.ts";

const engine = new Inkgraph();
afterAll(() => engine.close());

/** A page of two plain questions, with whatever `draw` adds to the first. It writes from x = 70, between y = 700 and 560. */
async function read(draw) {
  const pdf = await PDFDocument.create();
  const page = pdf.addPage([595, 780]);
  const names = ["TimesRoman", "TimesRomanItalic", "Courier"];
  const [roman, italic, courier] = await Promise.all(names.map((name) => pdf.embedFont(StandardFonts[name])));
  const write = (text, x, y, { font = roman, size = 12, ...more } = {}) => {
    page.drawText(text, { x, y, font, size, ...more });
    return x + font.widthOfTextAtSize(text, size);
  };
  const rule = (from, to, y) => page.drawLine({ start: { x: from, y }, end: { x: to, y }, thickness: 0.6 });
  write("1. Read what follows, and then answer the question about it.", 56, 720);
  await draw({ pdf, page, write, rule, italic, courier });
  write("2. Explain why the sum of two odd numbers is always even.", 56, 620);
  const reading = await engine.exam(await pdf.save());
  return { ...reading, first: reading.result.questions[0] };
}

describe("a PDF's text layer", () => {
  it("gives letters and signs that the pixels alone would not", async () => {
    const { first } = await read(({ write }) => write("Déterminer la Größe: £80 or €15?", 70, 700));
    expect(first.text).toContain("Déterminer la Größe: £80 or €15?");
  });

  it("gives scripts and fractions by their geometry", async () => {
    const { first } = await read(({ write, rule, italic }) => {
      const x = write("18", write("Compare 10", 70, 695), 700, { size: 8 });
      const start = write(" with ", x, 695);
      write("a", start + 4, 702, { font: italic });
      rule(start + 2, start + 12, 698);
      write("7", start + 4, 686);
    });
    expect(first.text).toContain("$10^{18}$ with $\\frac{a}{7}$");
  });

  it("keeps underlines, strokes and code", async () => {
    const { first, result, auditLog } = await read(({ write, rule, courier }) => {
      const from = write("The path was ", 70, 700);
      const to = write("narrow", from, 700);
      rule(from, to, 698);
      const old = write(" and cost ", to, 700);
      rule(old, write("60", old, 700), 703.5);
      write("for i in range(3):", 70, 680, { font: courier });
      write("    total += i ** 2", 70, 665, { font: courier });
    });
    expect(first.text).toContain("was **narrow** and cost ~~60~~");
    expect(first.text).toContain("```\nfor i in range(3):\n    total += i ** 2\n```");
    expect(replayAudit(auditLog)).toEqual(result);
  });

  it.each([
    ["white", ({ write }) => write("The answer is nineteen.", 70, 700, { color: rgb(1, 1, 1) })],
    ["transparent", ({ write }) => write("The answer is nineteen.", 70, 700, { opacity: 0 })],
    ["aslant", ({ write }) => write("nineteen", 200, 630, { size: 50, rotate: degrees(35), opacity: 0.2 })],
    [
      "painted over",
      ({ write, page }) => {
        write("The answer is nineteen.", 70, 700);
        page.drawRectangle({ x: 60, y: 690, width: 300, height: 24, color: rgb(1, 1, 1) });
      },
    ],
  ])("is not believed where it is %s", async (_, draw) => {
    const { markdown, result } = await read(draw);
    expect([markdown.includes("nineteen"), result.questions.length]).toEqual([false, 2]);
  });

  it("leaves text in a picture to the pixels", async () => {
    const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="900" height="72"><rect width="900" height="72" fill="white"/>
      <text x="0" y="52" font-size="48" font-family="Liberation Serif, serif">A tank holds 240 litres of water.</text></svg>`;
    const png = await sharp(Buffer.from(svg)).png().toBuffer();
    const { first } = await read(async ({ pdf, page }) =>
      page.drawImage(await pdf.embedPng(png), { x: 70, y: 695, width: 225, height: 18 }),
    );
    expect(first.text).toContain("A tank holds 240 litres of water.");
  });

  it("takes a filled form field for the pupil's answer", async () => {
    const { first } = await read(({ pdf, page, write }) => {
      const x = write("Six times seven is ", 70, 700);
      write("____________.", x, 700);
      const field = pdf.getForm().createTextField("answer");
      field.setText("42");
      field.addToPage(page, { x, y: 699, width: 70, height: 14, borderWidth: 0 });
    });
    expect([first.answer, first.text.includes("42")]).toEqual(["42", false]);
  });
});
