import { byId } from "./dom.ts";

const tabs = [...document.querySelectorAll<HTMLButtonElement>("[role=tab]")];
const panelIdOf = (tab: HTMLElement): string => tab.getAttribute("aria-controls") ?? "";

/** The panel gets a `shown` event. */
export function showTab(panelId: string): void {
  for (const tab of tabs) {
    const isChosen = panelIdOf(tab) === panelId;
    tab.ariaSelected = String(isChosen);
    tab.tabIndex = isChosen ? 0 : -1;
    byId(panelIdOf(tab)).hidden = !isChosen;
  }
  history.replaceState(null, "", `#/${panelId}`);
  byId(panelId).dispatchEvent(new Event("shown"));
}

export function setUpTabs(): void {
  tabs.forEach((tab, index) => {
    tab.onclick = () => showTab(panelIdOf(tab));
    tab.onkeydown = ({ key }) => {
      const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
      const next = step && tabs.at((index + step) % tabs.length);
      if (!next) return;
      showTab(panelIdOf(next));
      next.focus();
    };
  });
  showTab(tabs.map(panelIdOf).find((id) => location.hash === `#/${id}`) ?? panelIdOf(tabs[0]));
}

/** What is open is named in the address, so that a reload or a bookmark comes back to it. */
export const inAddress = (name: string): string | null => new URLSearchParams(location.search).get(name);

export function setInAddress(name: string, value: string | null): void {
  const url = new URL(location.href);
  if (value === null) url.searchParams.delete(name);
  else url.searchParams.set(name, value);
  history.replaceState(null, "", url);
}
