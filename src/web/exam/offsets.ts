// Doubts are offsets into a text, so they must move as it is edited.
import type { Draft } from "./draft.ts";

/** The draft with one doubt settled. The later ones move with the text. */
export function settled(draft: Draft, index: number, replacement: string): Draft {
  const { start, end } = draft.doubts[index];
  const shift = replacement.length - (end - start);
  const doubts = draft.doubts
    .map((doubt, at) => (at > index ? { ...doubt, start: doubt.start + shift, end: doubt.end + shift } : doubt))
    .toSpliced(index, 1);
  return { ...draft, text: draft.text.slice(0, start) + replacement + draft.text.slice(end), doubts };
}

/** The draft with a typed text. Doubts outside the stretch that has changed stay. */
export function retyped(draft: Draft, text: string): Draft {
  const shortest = Math.min(draft.text.length, text.length);
  let [head, tail] = [0, 0];
  while (head < shortest && draft.text[head] === text[head]) head++;
  while (head + tail < shortest && draft.text.at(-1 - tail) === text.at(-1 - tail)) tail++;
  const shift = text.length - draft.text.length;
  const doubts = draft.doubts.flatMap((doubt) => {
    if (doubt.end <= head) return doubt;
    return doubt.start >= draft.text.length - tail
      ? { ...doubt, start: doubt.start + shift, end: doubt.end + shift }
      : [];
  });
  return { ...draft, text, doubts };
}
