import type { MathResult } from "../export/math-schema.ts";
import { api } from "./api.ts";
import { byId, latestOnly, make, onFiles, pause, reporting, showBlob } from "./dom.ts";
import { Pad } from "./pad.ts";
import { formula } from "./typeset.ts";

/** Long enough to start the next stroke of a symbol. */
const SETTLE_MS = 150;

const percent = (share: number): string => `${Math.round(100 * share)}%`;

export function setUpMathTab(): void {
  const [panel, status, output] = [byId("math"), byId("math-status"), byId("math-result")];
  const nextSignal = latestOnly();

  const read = reporting(status, async (body?: Blob) => {
    const signal = nextSignal();
    if (!body) output.hidden = true;
    if (!body) return;
    await pause(SETTLE_MS, signal);
    const result: MathResult = await (await api("v1/math", { body, signal })).json();
    showResult(result);
    status.textContent = result.warnings.join(" ");
    output.hidden = result.latex === "";
    showBlob(byId("math-graph"), await (await api("v1/math", { body, signal, accept: "image/svg+xml" })).blob());
  });

  const pad: Pad = new Pad(byId("math-pad"), () =>
    read(pad.strokes.length > 0 ? new Blob([JSON.stringify({ strokes: pad.strokes })]) : undefined),
  );
  onFiles(panel, ([file]) => {
    pad.clear();
    read(file);
  });

  const eraser = byId("math-erase");
  eraser.onclick = () => {
    pad.isErasing = !pad.isErasing;
    eraser.ariaPressed = String(pad.isErasing);
  };
  byId("math-undo").onclick = () => pad.undo();
  byId("math-clear").onclick = () => pad.clear();
  document.addEventListener("keydown", (event) => {
    if (!panel.hidden && (event.ctrlKey || event.metaKey) && event.key === "z") pad.undo();
  });
  byId("math-copy").onclick = reporting(status, copyLatex);
}

function showResult(result: MathResult): void {
  const choose = ({ latex, confidence }: Pick<MathResult, "latex" | "confidence">) => {
    byId("math-shown").replaceChildren(formula(latex, true));
    byId<HTMLInputElement>("math-latex").value = latex;
    byId("math-confidence").textContent = `${percent(confidence)} sure`;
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
}

async function copyLatex(): Promise<void> {
  const field = byId<HTMLInputElement>("math-latex");
  field.select();
  // The clipboard's own API is missing on a plain-HTTP address, as on a school's network.
  if (navigator.clipboard) await navigator.clipboard.writeText(field.value);
  else document.execCommand("copy");
  byId("math-confidence").textContent = "Copied";
}
