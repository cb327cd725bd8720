import type { Edit } from "../../export/edits.ts";
import type { ExamResult } from "../../export/exam-schema.ts";
import { ApiError, api } from "../api.ts";
import { t } from "../language.ts";

/** One file of a job as the server holds it, and the way to edit it. */
export class Paper {
  canUndo = false;
  onChange: () => void = () => {};
  #revision = "";
  #isEditing = false;
  readonly #pictures = new Map<string, Promise<string>>();

  private constructor(
    readonly address: string,
    public result: ExamResult,
  ) {}

  static async fetch(address: string, signal?: AbortSignal): Promise<Paper> {
    const response = await api(address, { signal });
    const paper = new Paper(address, await response.json());
    paper.#noteRevision(response);
    return paper;
  }

  /** If another tab has changed what the edit is about, this shows that change and rejects. */
  async edit(edit: Edit, onSaved = () => {}): Promise<void> {
    // A second click must not remove a second question.
    if (this.#isEditing) throw new Error(t("The last change is still being saved."));
    this.#isEditing = true;
    try {
      await this.#send(edit);
    } finally {
      this.#isEditing = false;
    }
    onSaved();
    this.onChange();
  }

  async #send(edit: Edit): Promise<void> {
    const seen = this.#subjectOf(edit);
    try {
      await this.#take(await api(`${this.address}/edits`, { json: edit, ifMatch: this.#revision }));
    } catch (error) {
      if (!(error instanceof ApiError) || error.code !== "changed") throw error;
      await this.#take(await api(this.address));
      if (edit.kind !== "undo" && this.#subjectOf(edit) === seen) return this.#send(edit);
      this.onChange();
      throw new Error(t("This was changed somewhere else, and is shown as it is now. What you typed is still here."));
    }
  }

  /** A `blob:` address for one of its pages or figures, which an `img` could not fetch with a key. */
  picture(path: string): Promise<string> {
    const fetched = async () => URL.createObjectURL(await (await api(`${this.address}/${path}`)).blob());
    const picture = this.#pictures.get(path) ?? fetched();
    this.#pictures.set(path, picture);
    picture.catch(() => this.#pictures.delete(path));
    return picture;
  }

  pageNumbered(number: number): ExamResult["pages"][number] {
    return this.result.pages.find(({ page }, at) => (page ?? at + 1) === number) ?? this.result.pages[0];
  }

  #subjectOf(edit: Edit): string {
    const { questions, passages } = this.result;
    if (edit.kind === "undo") return "";
    if (edit.kind === "passage") return passages[edit.passage].text;
    return JSON.stringify([
      questions.length,
      questions.slice(edit.question, edit.question + (edit.kind === "merge" ? 2 : 1)),
    ]);
  }

  async #take(response: Response): Promise<void> {
    this.result = await response.json();
    this.#noteRevision(response);
  }

  #noteRevision({ headers }: Response): void {
    this.#revision = headers.get("ETag") ?? "*";
    this.canUndo = headers.get("X-Can-Undo") === "true";
  }
}
