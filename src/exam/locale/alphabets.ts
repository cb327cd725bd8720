// The bundled recogniser has simplified Chinese and plain Latin. It cannot report a letter that it lacks, and writes a
// look-alike, so another alphabet shows only in the words that come out.

/** Short words that are common in one language and rare in English. */
const COMMON_WORDS = {
  French: "les des une est dans pour que sur soit avec qui",
  German: "der die das und ist sie eine mit von den zu",
  Spanish: "los las una del que por con para cual es el",
  Portuguese: "uma que com para dos das em qual um os ao",
  Italian: "che una per della di il con sono nel un gli",
};
/** The common traditional characters that the bundled recogniser does have. */
const TRADITIONAL = /[為這個們說時學對國點數題請問選項關於與後從來會開長發經應則處實現體種樣]/g;
/** So many different ones make a page. */
const [LEAST_WORDS, LEAST_CHARACTERS] = [4, 3];
/** Cyrillic and Greek come out as words with capitals in their midst. Names in code have fewer. */
const LEAST_ODD = { share: 0.3, count: 8 };

/** The language or script of a text that was read without its alphabet, if that is plain. */
export function foreignAlphabetOf(text: string): string | undefined {
  if (new Set(text.match(TRADITIONAL)).size >= LEAST_CHARACTERS) return "traditional Chinese";
  const words: string[] = text.match(/[A-Za-z][A-Za-z\d]+/g) ?? [];
  const odd = words.filter((word) => /[a-z][A-Z\d]|[A-Z\d]{2}[a-z]/.test(word)).length;
  if (odd >= Math.max(LEAST_ODD.count, LEAST_ODD.share * words.length)) return "a script such as Cyrillic";
  const used = new Set(words.map((word) => word.toLowerCase()));
  const counts = Object.entries(COMMON_WORDS).map(([language, common]) => ({
    language,
    count: common.split(" ").filter((word) => used.has(word)).length,
  }));
  return counts.sort((a, b) => b.count - a.count).find(({ count }) => count >= LEAST_WORDS)?.language;
}
