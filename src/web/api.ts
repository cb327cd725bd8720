import { byId } from "./dom.ts";
import { language, t } from "./language.ts";

const KEY_ITEM = "inkgraph-key";

/** What each code means to a user. The server's own words, which are English, follow it. */
const MEANINGS: Record<string, string | undefined> = {
  unreachable: "The server cannot be reached",
  "not-found": "It is not on the server",
  "too-large": "It is too large",
  "unsupported-format": "This kind of file cannot be read",
  unreadable: "It cannot be read",
  encrypted: "The file has a password",
  busy: "The server is busy",
  "bad-request": "That cannot be done",
};

/** A request that failed, with the cause that the server gave. */
export class ApiError extends Error {
  constructor(
    readonly code: string,
    detail: string,
  ) {
    const cause = detail && `${detail.charAt(0).toUpperCase()}${detail.slice(1)}.`;
    const meaning = t(MEANINGS[code] ?? "The request failed");
    super(language === "zh" ? `${meaning}。${cause}` : cause || `${meaning}.`);
  }

  /** Whether it may well succeed if it is sent again. */
  get isPassing(): boolean {
    return ["unreachable", "busy"].includes(this.code);
  }
}

interface Options extends Pick<RequestInit, "method" | "body" | "signal"> {
  json?: unknown;
  accept?: string;
  ifMatch?: string;
  mayAskForKey?: boolean;
}

/** Calls the service, and asks the user for a key if it wants one. */
export async function api(path: string, options: Options = {}): Promise<Response> {
  const { json, accept = "*/*", body = json === undefined ? undefined : JSON.stringify(json), signal } = options;
  const key = sessionStorage.getItem(KEY_ITEM);
  const { ifMatch, mayAskForKey = true } = options;
  const headers = {
    Accept: accept,
    ...(ifMatch && { "If-Match": ifMatch }),
    ...(key && { Authorization: `Bearer ${key}` }),
  };
  const response = await fetch(path, {
    method: options.method ?? (body ? "POST" : "GET"),
    body,
    headers,
    signal,
  }).catch((error) => {
    throw signal?.aborted ? error : new ApiError("unreachable", "");
  });
  if (response.ok) return response;
  if (response.status === 401 && mayAskForKey && (await askForKey())) return api(path, options);
  const { code, detail } = await response
    .json()
    .catch(() => ({ code: "unreachable", detail: `the server answered ${response.status}` }));
  throw new ApiError(code, detail);
}

let asking: Promise<boolean> | undefined;

function askForKey(): Promise<boolean> {
  asking ??= new Promise((resolve) => {
    const [dialog, input] = [byId<HTMLDialogElement>("key-dialog"), byId<HTMLInputElement>("key")];
    dialog.returnValue = "";
    dialog.showModal();
    dialog.onclose = () => {
      asking = undefined;
      if (dialog.returnValue === "use") sessionStorage.setItem(KEY_ITEM, input.value.trim());
      resolve(dialog.returnValue === "use");
    };
  });
  return asking;
}

/** The data of each server-sent event. `EventSource` cannot send a key. */
export async function* eventsOf<T>(response: Response): AsyncGenerator<T> {
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let pending = "";
  for (let chunk = await reader?.read(); chunk && !chunk.done; chunk = await reader?.read()) {
    const events = (pending + chunk.value).split("\n\n");
    pending = events.pop() ?? "";
    for (const event of events) if (event.startsWith("data: ")) yield JSON.parse(event.slice("data: ".length));
  }
}
