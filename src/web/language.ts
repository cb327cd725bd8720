import { CHINESE } from "./chinese.ts";
import { recall, remember } from "./stored.ts";

export const language = recall<string>("language") ?? (navigator.language.startsWith("zh") ? "zh" : "en");

const TRANSLATED_ATTRIBUTES = ["aria-label", "placeholder", "alt", "title"];

/** An English text in the page's language, with `{0}`, `{1}` and so on filled in. */
export function t(english: string, ...values: (string | number)[]): string {
  const text = language === "zh" && Object.hasOwn(CHINESE, english) ? CHINESE[english] : english;
  return text.replace(/\{(\d)\}/g, (whole, index) => String(values[index] ?? whole));
}

export const dateOf = (time: string): string =>
  new Date(time).toLocaleString(language === "zh" ? "zh-CN" : undefined, { dateStyle: "medium", timeStyle: "short" });

/** Translates `index.html`. Call it before any of a user's text is on the page. */
export function setUpLanguage(picker: HTMLSelectElement): void {
  document.documentElement.lang = language === "zh" ? "zh-Hans" : "en";
  const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  for (let node = walker.nextNode(); node; node = walker.nextNode())
    node.nodeValue = node.nodeValue?.replace(/\S(?:.*\S)?/s, (text) => t(text)) ?? "";
  for (const name of TRANSLATED_ATTRIBUTES)
    for (const element of document.querySelectorAll(`[${name}]`))
      element.setAttribute(name, t(element.getAttribute(name) ?? ""));
  picker.value = language;
  picker.onchange = () => {
    remember("language", picker.value);
    location.reload();
  };
}
