import { ApiError, api } from "../api.ts";
import { byId, jsonBlob, latestOnly, onFiles, pause, reporting, save } from "../dom.ts";
import { t } from "../language.ts";
import { recall, remember } from "../stored.ts";
import { setUpTeaching } from "./teach-hand.ts";

const TYPING_MS = 250;
/** For each kind of set: a first text, and the most samples that the server makes at once. */
const KINDS: Record<string, { example: string; most: number }> = {
  math: { example: "x = \\frac{-b \\pm \\sqrt{b^{2} - 4ac}}{2a}", most: 500 },
  text: { example: "The angles of a triangle add up to 180 degrees", most: 200 },
  exam: { example: "", most: 10 },
};
const HANDS: Record<string, string> = {
  invented: "All are in the hand that is shown.",
  many: "They are in many invented hands, split for training and testing.",
  own: "All are in your own hand.",
};

const form = byId<HTMLFormElement>("generate-form");
const field = (name: string) => form.elements.namedItem(name) as HTMLInputElement;
const isExam = (): boolean => field("kind").value === "exam";
const typedLines = (): string[] =>
  isExam()
    ? []
    : field("text")
        .value.split("\n")
        .filter((line) => line.trim());

export function setUpGenerateTab(): void {
  const status = byId("generate-status");
  const nextSignal = latestOnly();
  let ownStyle: unknown;

  function request(): Record<string, unknown> {
    const numbers = ["seed", "slant", "spacing", "neatness", "width", "roundness"].map((name) => [
      name,
      Number(field(name).value),
    ]);
    const choices = ["kind", "look", "pen", "paper"].map((name) => [name, field(name).value || undefined]);
    return {
      ...Object.fromEntries([...numbers, ...choices]),
      style: field("hand").value === "own" ? ownStyle : undefined,
    };
  }

  const preview = reporting(status, async () => {
    const [signal, [text], image] = [nextSignal(), typedLines(), byId<HTMLImageElement>("generate-preview")];
    describeSet();
    image.classList.add("stale");
    if (!field("seed").checkValidity()) throw new Error(t("The hand's number must be a whole number, 0 or more."));
    if (!text) return;
    await pause(TYPING_MS, signal);
    const { png, label } = await (await api("v1/synth", { json: { ...request(), text, size: 2 }, signal })).json();
    Object.assign(image, { src: png, alt: label, hidden: false, className: "" });
  });

  function adopt(style: unknown): void {
    ownStyle = style;
    remember("hand", style);
    byId<HTMLInputElement>("hand-own").disabled = false;
    byId("style-save").hidden = false;
    field("hand").value = "own";
  }

  form.oninput = ({ target }) => {
    const isExample = Object.values(KINDS).some(({ example }) => example === field("text").value);
    if ((target as HTMLInputElement).name === "kind" && isExample)
      field("text").value = KINDS[field("kind").value].example;
    preview();
  };
  byId("another-hand").onclick = () => {
    field("seed").stepUp();
    preview();
  };
  form.onsubmit = reporting(status, async (event: Event) => {
    event.preventDefault();
    const button = byId<HTMLButtonElement>("generate-download");
    button.disabled = true;
    try {
      const text = typedLines().join("\n") || undefined;
      const json = { ...request(), text, count: sampleCount(), oneHand: field("hand").value !== "many" };
      const response = await api("v1/synth", { json });
      save(await response.blob(), `synth-${field("kind").value}.zip`);
      const unwritten = Number(response.headers.get("X-Unwritten-Lines"));
      if (unwritten > 0)
        status.textContent = t(
          "{0} of the lines could not be written; unwritten-lines.txt in the zip says why.",
          unwritten,
        );
    } finally {
      button.disabled = false;
    }
  });
  byId("style-save").onclick = () => save(jsonBlob(ownStyle), "my-hand.json");
  onFiles(
    byId("generate"),
    reporting(status, async ([file]: File[]) => {
      adopt(await handIn(file));
      await preview();
    }),
  );
  setUpTeaching((style) => {
    adopt(style);
    preview();
  });

  const taught = recall("hand");
  if (taught) adopt(taught);
  field("text").value = KINDS.math.example;
  byId("generate").addEventListener("shown", preview, { once: true });
}

/** A saved hand, once the server has written with it. */
async function handIn(file: File): Promise<unknown> {
  try {
    const style = JSON.parse(await file.text()) ?? {};
    await api("v1/synth", { json: { style, text: "x" } });
    return style;
  } catch (error) {
    if (error instanceof ApiError && error.isPassing) throw error;
    throw new Error(t("{0} is not a hand that was saved here. Your hand stays as it was.", file.name));
  }
}

/** Enough for every typed line, as far as the server allows. */
function sampleCount(): number {
  return Math.min(KINDS[field("kind").value].most, Math.max(Number(field("count").value) || 1, typedLines().length));
}

function describeSet(): void {
  const [count, lines] = [sampleCount(), typedLines().length];
  const typed =
    lines > count
      ? t("The set will hold {0} of your {1} lines. For more, use the command inkgraph synth.", count, lines)
      : t("The set will hold {0} samples of your {1} lines.", count, lines);
  const invented = isExam()
    ? t("The set will hold {0} made-up exam pages, written over.", count)
    : t("The set will hold {0} made-up samples.", count);
  byId("generate-summary").textContent = `${lines > 0 ? typed : invented} ${t(HANDS[field("hand").value])}`;
  field("text").hidden = byId("generate-sheet").hidden = isExam();
}
