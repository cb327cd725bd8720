// What the page keeps in the browser. A browser may refuse to keep anything, and then it lasts until a reload.

const PREFIX = "inkgraph ";
const unsaved = new Map<string, unknown>();

export function recall<T>(key: string): T | undefined {
  if (unsaved.has(key)) return unsaved.get(key) as T;
  try {
    return JSON.parse(localStorage.getItem(PREFIX + key) ?? "null") ?? undefined;
  } catch {
    return undefined;
  }
}

/** Undefined forgets it. */
export function remember(key: string, value: unknown): void {
  unsaved.delete(key);
  try {
    if (value === undefined) localStorage.removeItem(PREFIX + key);
    else localStorage.setItem(PREFIX + key, JSON.stringify(value));
  } catch {
    unsaved.set(key, value);
  }
}

/** Forgets all whose keys start so. */
export function forgetAll(start: string): void {
  const keys = [...unsaved.keys()];
  try {
    keys.push(...Object.keys(localStorage).map((key) => key.replace(PREFIX, "")));
  } catch {}
  for (const key of keys) if (key.startsWith(start)) remember(key, undefined);
}
