import { api } from "./api.ts";
import { byId, jsonBlob, latestOnly, onFiles, pause, reporting, save } from "./dom.ts";
import { setUpTeaching } from "./teach-hand.ts";

const TYPING_MS = 250;
const EXAMPLES: Record<string, string> = {
  math: "x = \\frac{-b \\pm \\sqrt{b^{2} - 4ac}}{2a}",
  text: "The angles of a triangle add up to 180 degrees",
};

export function setUpGenerateTab(): void {
  const [form, status] = [byId<HTMLFormElement>("generate-form"), byId("generate-status")];
  const field = (name: string) => form.elements.namedItem(name) as HTMLInputElement;
  const nextSignal = latestOnly();
  let ownStyle: unknown;

  function request(): Record<string, unknown> {
    const numbers = ["seed", "slant", "spacing", "neatness", "width", "roundness"].map((name) => [
      name,
      Number(field(name).value),
    ]);
    const choices = ["kind", "text", "look", "pen", "paper"].map((name) => [name, field(name).value || undefined]);
    return {
      ...Object.fromEntries([...numbers, ...choices]),
      style: field("hand").value === "own" ? ownStyle : undefined,
    };
  }

  const preview = reporting(status, async () => {
    const signal = nextSignal();
    const text = field("text")
      .value.split("\n")
      .find((line) => line.trim());
    const image = byId<HTMLImageElement>("generate-preview");
    image.classList.add("stale");
    if (!text) return;
    await pause(TYPING_MS, signal);
    const { png, label } = await (await api("v1/synth", { json: { ...request(), text, size: 2 }, signal })).json();
    Object.assign(image, { src: png, alt: label, hidden: false, className: "" });
  });

  function adopt(style: unknown): void {
    ownStyle = style;
    byId<HTMLInputElement>("hand-own").disabled = false;
    byId("style-save").hidden = false;
    field("hand").value = "own";
    preview();
  }

  form.oninput = ({ target }) => {
    const isExample = Object.values(EXAMPLES).includes(field("text").value);
    if ((target as HTMLInputElement).name === "kind" && isExample) field("text").value = EXAMPLES[field("kind").value];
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
      const response = await api("v1/synth", { json: { ...request(), count: Number(field("count").value) } });
      save(await response.blob(), `synth-${field("kind").value}.zip`);
      const unwritten = Number(response.headers.get("X-Unwritten-Lines"));
      if (unwritten > 0)
        status.textContent = `${unwritten} of the lines could not be written; unwritten-lines.txt in the zip says why.`;
    } finally {
      button.disabled = false;
    }
  });
  byId("style-save").onclick = () => save(jsonBlob(ownStyle), "my-hand.json");
  onFiles(
    byId("generate"),
    reporting(status, async ([file]: File[]) => adopt(JSON.parse(await file.text()))),
  );
  setUpTeaching(adopt);

  field("text").value = EXAMPLES.math;
  byId("generate").addEventListener("shown", preview, { once: true });
}
