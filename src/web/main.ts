import { byId } from "./dom.ts";
import { setUpExamTab } from "./exam-tab.ts";
import { setUpGenerateTab } from "./generate-tab.ts";
import { setUpMathTab } from "./math-tab.ts";

const tabs = [...document.querySelectorAll<HTMLButtonElement>("[role=tab]")];
const panelIdOf = (tab: HTMLElement): string => tab.getAttribute("aria-controls") ?? "";

function show(chosen: HTMLElement): void {
  for (const tab of tabs) {
    tab.ariaSelected = String(tab === chosen);
    tab.tabIndex = tab === chosen ? 0 : -1;
    byId(panelIdOf(tab)).hidden = tab !== chosen;
  }
  history.replaceState(null, "", `#/${panelIdOf(chosen)}`);
  byId(panelIdOf(chosen)).dispatchEvent(new Event("shown"));
}

tabs.forEach((tab, index) => {
  tab.onclick = () => show(tab);
  tab.onkeydown = ({ key }) => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
    const next = step && tabs.at((index + step) % tabs.length);
    if (!next) return;
    show(next);
    next.focus();
  };
});

setUpExamTab();
setUpMathTab();
setUpGenerateTab();
show(tabs.find((tab) => location.hash === `#/${panelIdOf(tab)}`) ?? tabs[0]);
