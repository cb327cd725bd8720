import { setUpClassTab } from "./class/tab.ts";
import { byId } from "./dom.ts";
import { setUpExamTab } from "./exam/tab.ts";
import { setUpGenerateTab } from "./generate/tab.ts";
import { setUpLanguage } from "./language.ts";
import { setUpMathTab } from "./math/tab.ts";
import { setUpTabs } from "./tabs.ts";

setUpLanguage(byId("language"));
setUpClassTab(setUpExamTab());
setUpMathTab();
setUpGenerateTab();
setUpTabs();
