import type { MathResult } from "../../export/math-schema.ts";
import { macroIn } from "../../latex/macros.ts";
import { api } from "../api.ts";
import { byId, isTyping, latestOnly, make, onFiles, pause, reporting, showBlob } from "../dom.ts";
import { t } from "../language.ts";
import { Pad } from "../pad.ts";
import { formula } from "../typeset.ts";

/** Long enough to start the next stroke of a symbol. */
const SETTLE_MS = 150;

const percent = (share: number): string => `${Math.round(100 * share)}%`;

export function setUpMathTab(): void {
  const [panel, status, output] = [byId("math"), byId("math-status"), byId("math-result")];
  const nextSignal = latestOnly();

  const [latex, image, eraser] = [
    byId<HTMLInputElement>("math-latex"),
    byId<HTMLImageElement>("math-image"),
    byId("math-erase"),
  ];

  const read = reporting(status, async (body?: Blob) => {
    const signal = nextSignal();
    // What is shown is of other ink now, and must not be copied.
    output.classList.add("stale");
    output.inert = true;
    try {
      if (body) await pause(SETTLE_MS, signal);
      const result: MathResult | undefined = body && (await (await api("v1/math", { body, signal })).json());
      if (result?.latex) showResult(result);
      else hideResult();
      status.textContent = result?.warnings.join(" ") ?? "";
    } catch (error) {
      if (!signal.aborted) hideResult();
      throw error;
    }
    if (body)
      showBlob(byId("math-graph"), await (await api("v1/math", { body, signal, accept: "image/svg+xml" })).blob());
  });

  const pad: Pad = new Pad(byId("math-pad"), () =>
    read(pad.strokes.length > 0 ? new Blob([JSON.stringify({ strokes: pad.strokes })]) : undefined),
  );
  /** An image takes the pad's place until it is cleared away. */
  function showImage(file?: File): void {
    byId("math-dropped").hidden = !file;
    byId("math-pad").toggleAttribute("hidden", !!file);
    image.alt = file?.name ?? "";
    if (file) showBlob(image, file);
  }
  function setErasing(isErasing: boolean): void {
    pad.isErasing = isErasing;
    eraser.ariaPressed = String(isErasing);
  }
  function undo(): void {
    showImage();
    pad.undo();
  }
  onFiles(panel, ([file]) => {
    pad.clear();
    showImage(file);
    read(file);
  });

  eraser.onclick = () => setErasing(!pad.isErasing);
  byId("math-undo").onclick = undo;
  byId("math-clear").onclick = () => {
    showImage();
    setErasing(false);
    pad.clear();
  };
  document.addEventListener("keydown", (event) => {
    if (!panel.hidden && !isTyping(event) && (event.ctrlKey || event.metaKey) && event.key === "z") undo();
  });
  latex.oninput = () => {
    byId("math-shown").replaceChildren(macroIn(latex.value) ? latex.value : formula(latex.value, true));
    byId("math-confidence").textContent = t("Edited");
  };
  byId("math-copy").onclick = reporting(status, copyLatex);
}

function hideResult(): void {
  byId("math-result").hidden = true;
  byId<HTMLInputElement>("math-latex").value = "";
}

function showResult(result: MathResult): void {
  const choose = ({ latex, confidence }: Pick<MathResult, "latex" | "confidence">) => {
    byId("math-shown").replaceChildren(formula(latex, true));
    byId<HTMLInputElement>("math-latex").value = latex;
    byId("math-confidence").textContent = t("{0} sure", percent(confidence));
    const others = [result, ...result.alternatives].filter((reading) => reading.latex !== latex);
    byId("math-alternatives").replaceChildren(
      ...others.map((other) =>
        make(
          "button",
          { title: other.latex, onclick: () => choose(other) },
          formula(other.latex),
          make("small", {}, percent(other.confidence)),
        ),
      ),
    );
  };
  choose(result);
  Object.assign(byId("math-result"), { hidden: false, inert: false }).classList.remove("stale");
}

async function copyLatex(): Promise<void> {
  const field = byId<HTMLInputElement>("math-latex");
  field.select();
  // The clipboard's own API is missing on a plain-HTTP address, as on a school's network.
  if (navigator.clipboard) await navigator.clipboard.writeText(field.value);
  else document.execCommand("copy");
  byId("math-confidence").textContent = t("Copied");
}
