import type { DocumentGraph } from "../../document/graph.ts";
import type { Check } from "../verifying/check.ts";
import type { Sheets } from "../verifying/crops.ts";
import { VisionError } from "./error.ts";
import type { VisionModel } from "./roles.ts";

const AT_ONCE = 4;

/** Puts the questions to a vision model in the roles that it has. Whatever fails leaves the reading as it was. */
export async function consult(
  model: VisionModel,
  checks: Check[],
  sheets: Sheets,
  document: DocumentGraph,
): Promise<void> {
  const waiting = checks.filter(({ report }) => !model.settings.onlyDoubtful || report.status !== "ok");
  const failures = new Map<Check, string>();
  const queue = waiting.values();
  const work = async () => {
    for (const check of queue) {
      try {
        await consultOn(check, await sheets.cropsOf(check.evidence), model);
      } catch (error) {
        if (!(error instanceof VisionError)) throw error;
        failures.set(check, error.message);
      }
    }
  };
  await Promise.all(Array.from({ length: AT_ONCE }, work));
  for (const cause of new Set(waiting.flatMap((check) => failures.get(check) ?? []))) {
    const numbers = waiting
      .filter((check) => failures.get(check) === cause)
      .map(({ evidence }) => evidence.question.number ?? "?");
    document.warn(`the vision model ${cause}, so the local reading stands for question ${numbers.join(", ")}`);
  }
}

async function consultOn(check: Check, crops: Uint8Array[], model: VisionModel): Promise<void> {
  if (crops.length === 0) throw new VisionError('has nothing to look at without the stage "gather-evidence"');
  const { roles } = model.settings;
  const hearVerdict = async () => {
    if (roles.includes("verifier")) check.hearVerdict(await model.verify(crops, check.text));
  };
  if (roles.includes("generator") && !check.offerDraft(await model.generate(crops)))
    throw new VisionError("wrote what the page does not show");
  await hearVerdict();
  if (check.report.status === "ok" || !roles.includes("patcher")) return;
  const before = check.text;
  for (const proposal of await model.patch(crops, check.text)) {
    const patch = proposal(check.text);
    if (patch) check.offerPatch(patch);
  }
  if (check.text !== before) await hearVerdict();
}
