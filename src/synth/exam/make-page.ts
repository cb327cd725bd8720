import type { Random } from "../../base/random.ts";
import { unionOf } from "../../image/geometry.ts";
import { toSharp } from "../../image/raster.ts";
import type { BankEntry } from "../content/bank.ts";
import { inventQuestion, LANGUAGES, type Language } from "../content/questions.ts";
import { type LineProblem, UnwritableError } from "../errors.ts";
import { photograph } from "../render/camera.ts";
import { composePage, type Material, type PrintedPage } from "./compose.ts";
import { designPaper } from "./design.ts";
import { drawPage, type Masks } from "./draw-page.ts";
import { labelPage, type PageLabels } from "./labels.ts";
import { placeOccluders } from "./occluders.ts";
import { boxOfWriting } from "./scribe.ts";
import { phone, scanner } from "./viewpoint.ts";
import { type People, writeOver } from "./write-over.ts";

export interface PageOptions {
  /** Without a bank, questions are made up. */
  bank?: BankEntry[];
  pictures: string[];
  language?: Language;
  columns?: number;
  /** A photo, or else a flat, clean scan. */
  photo: boolean;
  /** The chance that occluders hide part of the page. */
  occlusion: number;
}

export interface ExamPage {
  jpeg: Buffer;
  masks: Masks;
  labels: PageLabels;
  problems: LineProblem[];
}

/** A few long questions may fit only some of the layouts. */
const DESIGNS_TRIED = 8;

export async function makePage(options: PageOptions, people: People, random: Random): Promise<ExamPage> {
  const page = await printPage(options, random);
  const writings = await writeOver(page, people, random);
  const boxes = page.questions.map(({ block }) => block.box);
  const sheet = { page, writings, occluders: random.chance(options.occlusion) ? placeOccluders(boxes, random) : [] };
  const content = unionOf([
    ...page.design.columns,
    ...page.furniture.map(({ box }) => box),
    ...writings.flat().map(boxOfWriting),
  ]);
  const view = options.photo ? phone(page.design, content, random) : scanner(page.design);
  const { scene, masks } = await drawPage(sheet, view, options.photo, random);
  const jpeg = await (options.photo
    ? photograph(scene, view.digit, random)
    : toSharp(scene).jpeg({ quality: 92 }).toBuffer());
  return { jpeg, masks, labels: labelPage(sheet, view, masks.occluders), problems: page.problems };
}

async function printPage(
  { bank, pictures, language: wanted, columns }: PageOptions,
  random: Random,
): Promise<PrintedPage> {
  let problem: LineProblem | undefined;
  for (let tries = 0; tries < DESIGNS_TRIED; tries++) {
    const language =
      wanted ?? random.pick(LANGUAGES.filter((one) => bank?.some((entry) => entry.language === one) ?? true));
    const nextQuestion: Material["nextQuestion"] = bank
      ? dealer(
          bank.filter((entry) => entry.language === language),
          random,
        )
      : (type) => inventQuestion(language, type, random);
    const page = await composePage(designPaper(language, random, columns), { nextQuestion, pictures }, random);
    if (page.questions.length > 0) return page;
    problem ??= page.problems[0];
  }
  throw new UnwritableError(
    problem ? `line ${problem.line}: ${problem.message}` : "no question fits a page",
    problem?.symbol,
  );
}

/** Deals each question once, those of the wanted type first. */
function dealer(entries: BankEntry[], random: Random): Material["nextQuestion"] {
  const deck = random.shuffled(entries);
  return (type) =>
    deck.splice(
      deck.findLastIndex((entry) => entry.type === type),
      1,
    )[0];
}
