import { button, make } from "./dom.ts";
import { t } from "./language.ts";

const naturally = new Intl.Collator("en", { numeric: true });

/** Files that are gathered before they are sent, in the order in which the server will take them. */
export class Tray {
  files: File[] = [];

  constructor(
    private readonly list: HTMLElement,
    private readonly onChange: () => void,
  ) {
    addEventListener("beforeunload", (event) => this.files.length > 0 && event.preventDefault());
  }

  add(files: File[]): void {
    this.set([...this.files, ...files].sort((a, b) => naturally.compare(a.name, b.name)));
  }

  set(files: File[]): void {
    this.files = files;
    const remove = (file: File) => this.set(this.files.filter((other) => other !== file));
    this.list.replaceChildren(
      ...files.map((file) =>
        make(
          "li",
          {},
          make("span", {}, file.name),
          button(t("Remove"), () => remove(file), "quiet"),
        ),
      ),
    );
    this.onChange();
  }
}
