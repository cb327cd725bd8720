/** How a question's options are labelled. */
export interface Lettering {
  /** The labels, in order. */
  letters: string;
  /** At the start of an option. Captures the label. */
  label: RegExp;
  /** Where an option starts within a line. */
  inline: RegExp;
}

/** After a letter, △, ∠ or 点, a capital names a point. A `C.` is often read as `c.`. */
export const CAPITALS: Lettering = {
  letters: "ABCDEFGH",
  label: /^[(（[/\\"']?([A-H]|c(?=[.．。]))\s?(?:[.．。、:：)）\]]|(?=\p{Script=Han}))\s*/u,
  inline: /(?<=[^A-Za-z△∠(（点,，、])(?=[(（]?[A-Hc]\s?[.．。](?![.．])|\([A-H]\)[\s\p{Script=Han}])/u,
};

const marked = (letters: string): Lettering => ({
  letters,
  label: new RegExp(String.raw`^[(（[]?\s?([${letters}])\s?(?:[)）\]]\.?|[.．、](?!\d))\s*`),
  inline: new RegExp(String.raw`(?<=\s)(?=\(?[${letters}]\)\s|[${letters}]\.\s)`),
});
const bare = (letters: string): Lettering => ({
  letters,
  label: new RegExp(String.raw`^[(（]?([${letters}])(?:[.)）]|(?![A-Za-z]))\s*`),
  inline: /(?!)/,
});

/** Where two fit equally, the earlier counts. */
export const LETTERINGS: Lettering[] = [
  CAPITALS,
  ...["abcdefgh", "12345", "абвгде", "АБВГДЕ"].map(marked),
  { letters: "①②③④⑤", label: /^([①-⑤])\s*/, inline: /(?<=[^①-⑤])(?=[①-⑤])/ },
  ...["ABCDEFGH", "FGHJK"].map(bare),
];
