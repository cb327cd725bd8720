import { byId } from "./dom.ts";

const KEY_ITEM = "inkgraph-key";

/** A request that the server refused, with the cause that it gave. */
export class ApiError extends Error {
  constructor(
    readonly code: string,
    detail: string,
  ) {
    super(`${detail.charAt(0).toUpperCase()}${detail.slice(1)}.`);
  }
}

interface Options extends Pick<RequestInit, "method" | "body" | "signal"> {
  json?: unknown;
  accept?: string;
}

/** Calls the service, and asks the user for a key if it wants one. */
export async function api(path: string, options: Options = {}): Promise<Response> {
  const { json, accept = "*/*", body = json === undefined ? undefined : JSON.stringify(json), signal } = options;
  const key = sessionStorage.getItem(KEY_ITEM);
  const headers = { Accept: accept, ...(key && { Authorization: `Bearer ${key}` }) };
  const response = await fetch(path, {
    method: options.method ?? (body ? "POST" : "GET"),
    body,
    headers,
    signal,
  }).catch((error) => {
    throw signal?.aborted ? error : new ApiError("unreachable", "the server cannot be reached");
  });
  if (response.ok) return response;
  if (response.status === 401 && (await askForKey())) return api(path, options);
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
