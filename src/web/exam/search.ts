import type { FindResult } from "../../export/find-schema.ts";
import { api } from "../api.ts";
import { byId, latestOnly, pause, reporting } from "../dom.ts";

import { t } from "../language.ts";

export type Match = FindResult["matches"][number];

const TYPING_MS = 200;
const nextSignal = latestOnly();

/** The search box for one file. Enter goes on to the next match. Gives the means to search again. */
export function setUpSearch(file: string, show: (matches: Match[], current?: Match) => void): () => void {
  const [field, count] = [byId<HTMLInputElement>("find-query"), byId("find-count")];
  let [matches, current]: [Match[], number] = [[], 0];

  function goTo(index: number): void {
    current = index;
    const place = matches.length > 0 ? t("{0} of {1}", current + 1, matches.length) : t("Not found");
    count.textContent = field.value.trim() ? place : "";
    show(matches, matches.at(current));
  }

  nextSignal();
  field.value = count.textContent = "";
  const search = reporting(count, async () => {
    const signal = nextSignal();
    matches = [];
    show([]);
    if (!field.value.trim()) return;
    await pause(TYPING_MS, signal);
    ({ matches } = await (await api(`${file}/find`, { json: { query: field.value }, signal })).json());
    goTo(0);
  });
  field.oninput = search;
  field.onkeydown = ({ key, isComposing }) => {
    if (key === "Enter" && !isComposing && matches.length > 0) goTo((current + 1) % matches.length);
  };
  return search;
}
