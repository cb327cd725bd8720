import { api } from "../api.ts";
import { byId, reporting } from "../dom.ts";
import { t } from "../language.ts";
import { Pad, type Strokes } from "../pad.ts";

/** Between them: round and straight shapes, ascenders and descenders. */
const SYMBOLS = ["2", "x", "a", "5", "y", "b", "7", "n", "3", "k"];
const FEWEST = 3;

/** Sets up the dialog in which the user writes a few symbols. `onStyle` gets the hand that is learnt from them. */
export function setUpTeaching(onStyle: (style: unknown) => void): void {
  const [dialog, done] = [byId<HTMLDialogElement>("teach-dialog"), byId<HTMLButtonElement>("teach-done")];
  let samples: { label: string; strokes: Strokes }[] = [];
  const pad = new Pad(byId("teach-pad"));

  function prompt(): void {
    pad.clear();
    byId("teach-symbol").textContent = SYMBOLS[samples.length % SYMBOLS.length];
    byId("teach-count").textContent = t("{0} written", samples.length);
    done.disabled = samples.length < FEWEST;
  }

  function keep(): void {
    if (pad.strokes.length > 0) samples.push({ label: SYMBOLS[samples.length % SYMBOLS.length], strokes: pad.strokes });
    prompt();
  }

  byId("teach").onclick = () => {
    samples = [];
    prompt();
    dialog.showModal();
  };
  byId("teach-next").onclick = keep;
  byId("teach-again").onclick = () => pad.clear();
  byId("teach-cancel").onclick = () => dialog.close();
  done.onclick = reporting(byId("teach-status"), async () => {
    keep();
    onStyle(await (await api("v1/styles", { json: { samples } })).json());
    dialog.close();
  });
}
