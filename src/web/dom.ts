/** An element of `index.html`. */
export function byId<T extends Element = HTMLElement>(id: string): T {
  return document.getElementById(id) as Element as T;
}

/** Makes an element. Children that are strings become text, never markup. */
export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export const button = (label: string, onclick: () => unknown, className = ""): HTMLButtonElement =>
  make("button", { type: "button", className, onclick }, label);

export const field = (label: string, control: HTMLElement): HTMLLabelElement =>
  make("label", { className: "field" }, label, control);

/** Whether an event comes from where a user is typing. */
export const isTyping = ({ target }: Event): boolean =>
  target instanceof HTMLElement && target.matches("textarea, input:not([type=file], [type=radio], [type=range])");

/** Shows what `action` fails with in `status`, and clears that when it is next tried. */
export function reporting<Args extends unknown[]>(
  status: HTMLElement,
  action: (...args: Args) => Promise<unknown>,
): (...args: Args) => Promise<void> {
  return async (...args) => {
    status.textContent = "";
    try {
      await action(...args);
    } catch (error) {
      if ((error as Error).name !== "AbortError") status.textContent = (error as Error).message;
    }
  };
}

/** Gives out signals, each of which aborts the one before: only the newest request's answer is wanted. */
export function latestOnly(): () => AbortSignal {
  let controller = new AbortController();
  return () => {
    controller.abort();
    controller = new AbortController();
    return controller.signal;
  };
}

/** Resolves after a pause in which `signal` did not abort. */
export async function pause(ms: number, signal: AbortSignal): Promise<void> {
  await new Promise((resolve) => setTimeout(resolve, ms));
  signal.throwIfAborted();
}

export function showBlob(image: HTMLImageElement, blob: Blob): void {
  URL.revokeObjectURL(image.src);
  image.src = URL.createObjectURL(blob);
}

export function save(blob: Blob, name: string): void {
  const link = make("a", { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export const jsonBlob = (value: unknown): Blob =>
  new Blob([JSON.stringify(value, null, 2)], { type: "application/json" });

/** Calls `take` with the files that are dropped on a panel, pasted while it shows, or picked with its inputs. */
export function onFiles(panel: HTMLElement, take: (files: File[], input?: HTMLInputElement) => void): void {
  const offer = (event: Event, files?: FileList | null, input?: HTMLInputElement) => {
    if (panel.hidden || !files?.length) return;
    event.preventDefault();
    take([...files], input);
  };
  document.addEventListener("dragover", (event) => event.preventDefault());
  document.addEventListener("drop", (event) => offer(event, event.dataTransfer?.files));
  // Text that is copied from Word comes with a picture of itself.
  document.addEventListener("paste", (event) => isTyping(event) || offer(event, event.clipboardData?.files));
  for (const input of panel.querySelectorAll<HTMLInputElement>("input[type=file]")) {
    input.addEventListener("change", (event) => {
      offer(event, input.files, input);
      input.value = "";
    });
  }
}
