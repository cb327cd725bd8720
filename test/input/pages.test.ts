import { readFileSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { crc32 } from "node:zlib";
import fc from "fast-check";
import { PDFDocument } from "pdf-lib";
import sharp from "sharp";
import { describe, expect, it } from "vitest";
import { InputError } from "../../src/base/errors.ts";
import { readInput } from "../../src/input/bytes.ts";
import { openPages } from "../../src/input/pages.ts";
import { fixture, seeded, tempFolder } from "../support.ts";

const file = (name) => readFileSync(fixture(`formats/${name}`));
const marks = () => sharp(file("marks.png"));
const clean = await marks().raw().toBuffer();

async function firstPage(input) {
  const source = await openPages(await readInput(input));
  return source.read(0).finally(() => source.close());
}

async function expectClean(bytes, expected = clean) {
  const { width, height, pixels } = await firstPage(bytes);
  expect([width, height, pixels.channels]).toEqual([96, 64, 3]);
  const wrong = expected.filter((value, at) => Math.abs(value - pixels.data[at]) > 100);
  expect(wrong.length / expected.length).toBeLessThan(0.002);
}

const silhouette = clean.map((_, at) => (clean[at - (at % 3) + 1] < 128 ? 0 : 255));

/** The drawing in one shade, on a transparent ground. */
function onGlass(shade) {
  const rgba = Uint8Array.from({ length: 96 * 64 * 4 }, (_, at) =>
    at % 4 < 3 ? shade : 255 - silhouette[3 * (at >> 2)],
  );
  return sharp(rgba, { raw: { width: 96, height: 64, channels: 4 } })
    .png()
    .toBuffer();
}

describe("every format reads as the clean file does", () => {
  it.each(["marks.bmp", "marks-palette.bmp", "marks.heic", "marks-cmyk.jpg", "marks.pdf"])("%s", (name) =>
    expectClean(file(name)),
  );

  it.each([
    ["WebP", () => marks().webp({ quality: 95 })],
    ["TIFF", () => marks().tiff({ compression: "lzw" })],
    ["16-bit PNG", () => marks().toColourspace("rgb16").png()],
    ["palette PNG", () => marks().png({ palette: true })],
    ["light on dark", () => marks().negate().png()],
  ])("%s", async (_, make) => expectClean(await make().toBuffer()));

  it.each([0, 255])("ink of shade %i on a transparent ground", async (shade) =>
    expectClean(await onGlass(shade), silhouette),
  );

  it("a blank page with a transparent border stays blank", async () => {
    const paper = sharp({ create: { width: 90, height: 60, channels: 4, background: "white" } });
    const { pixels } = await firstPage(await paper.extend({ top: 4, left: 6, background: "#0000" }).png().toBuffer());
    expect(new Set(pixels.data)).toEqual(new Set([255]));
  });

  it.each([1, 2, 3, 4, 5, 6, 7, 8])("EXIF orientation %i", async (orientation) => {
    const tagged = (image, tag) => image.withMetadata({ orientation: tag }).png().toBuffer();
    // Each orientation undoes itself, but for the two quarter turns, which undo each other.
    const undoing = { 6: 8, 8: 6 }[orientation] ?? orientation;
    const stored = await sharp(await tagged(marks(), undoing))
      .autoOrient()
      .png()
      .toBuffer();
    await expectClean(await sharp(stored).withMetadata({ orientation }).jpeg({ quality: 95 }).toBuffer());
  });

  it("gives each page of a TIFF its own size", async () => {
    const source = await openPages(file("marks-3-pages.tiff"));
    expect(source.count).toBe(3);
    expect(await source.read(1)).toMatchObject({ width: 64, height: 96 });
  });

  it("keeps the size of a huge photo, but not all its pixels", async () => {
    const { width, height, pixels } = await firstPage(
      await marks().resize(4800, 3200, { kernel: "nearest" }).jpeg().toBuffer(),
    );
    expect([width, height]).toEqual([4800, 3200]);
    expect(pixels.width).toBeLessThan(4500);
  });

  it.each([
    [1e7, 1, [32_000, 1]],
    [1, 1e7, [1, 32_000]],
  ])("draws a PDF page of %i by %i points no longer than is of use", async (across, down, size) => {
    const paper = await PDFDocument.create();
    paper.addPage([across, down]);
    const { pixels } = await firstPage(await paper.save());
    expect([pixels.width, pixels.height]).toEqual(size);
  });
});

describe("bad input", () => {
  const half = (bytes) => bytes.subarray(0, bytes.length >> 1);
  const page = fixture("exam/english.png");

  function pngClaiming(width, height) {
    const png = Buffer.from(file("marks.png"));
    png.writeUInt32BE(width, 16);
    png.writeUInt32BE(height, 20);
    png.writeUInt32BE(crc32(png.subarray(12, 29)), 29);
    return png;
  }

  it.each([
    ["empty", /empty/, () => new Uint8Array()],
    ["not-found", /no such file/, () => "no-such-file.jpg"],
    ["unsupported-format", /not an image or PDF/, () => Buffer.from("BMW is no bitmap, nor is this text")],
    ["unsupported-format", /not an image or PDF/, () => Buffer.from('<svg xmlns="http://www.w3.org/2000/svg"/>')],
    ["unreadable", /JPEG file is cut off/, async () => half(await sharp(page).jpeg().toBuffer())],
    ["unreadable", /PNG file is cut off/, () => half(readFileSync(page))],
    ["unreadable", /BMP file is cut off/, () => half(file("marks.bmp"))],
    ["unreadable", /HEIC file is cut off/, () => half(file("marks.heic"))],
    ["unreadable", /PDF file is cut off/, () => half(readFileSync(fixture("exam/two-pages.pdf")))],
    ["encrypted", /encrypted/, () => file("encrypted.pdf")],
    ["too-large", /501 pages/, () => file("501-pages.pdf")],
    ["too-large", /100 megapixels/, () => pngClaiming(20_000, 5001)],
    ["too-large", /on a side/, () => pngClaiming(2_000_000, 2)],
  ])("%s: %s", async (code, message, make) => {
    await expect(firstPage(await make())).rejects.toMatchObject({ code, message: expect.stringMatching(message) });
  });

  it("refuses a file past 100 MB by its size alone", async () => {
    const path = join(tempFolder(), "huge.jpg");
    writeFileSync(path, "");
    truncateSync(path, 100_000_001);
    await expect(readInput(path)).rejects.toMatchObject({ code: "too-large" });
  });

  it("either reads a file with a damaged byte, or says in one line why not", async () => {
    const names = fc.constantFrom(
      "marks.png",
      "marks-cmyk.jpg",
      "marks-3-pages.tiff",
      "marks-palette.bmp",
      "marks.pdf",
    );
    await fc.assert(
      fc.asyncProperty(names, fc.nat(300), fc.nat(255), async (name, at, value) => {
        const damaged = Buffer.from(file(name)).fill(value, Math.min(at, 279), Math.min(at, 279) + 1);
        const outcome = await firstPage(damaged).catch((error) => error);
        expect(outcome instanceof InputError ? !outcome.message.includes("\n") : outcome.width > 0).toBe(true);
      }),
      seeded(80),
    );
  });
});
