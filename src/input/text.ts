/** Text as its byte-order mark or zero bytes show it to be: UTF-16, else UTF-8, else Latin-1, which cannot fail. A Chinese spreadsheet saves GBK, which `legacy` lets come before Latin-1. */
export function decodeText(bytes: Uint8Array, legacy?: "gbk"): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0))
    return new TextDecoder("utf-16le").decode(bytes);
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0))
    return new TextDecoder("utf-16be").decode(bytes);
  const text = new TextDecoder().decode(bytes);
  const chinese = legacy && text.includes("\ufffd") ? new TextDecoder("gb18030").decode(bytes) : "\ufffd";
  // In Latin-1 an accent mostly stands alone, and as GBK it would swallow the letter after it.
  if (!chinese.includes("\ufffd") && bytes.some((byte, at) => byte > 0x80 && bytes[at + 1] > 0x80)) return chinese;
  return text.includes("\ufffd")
    ? Buffer.from(bytes)
        .toString("latin1")
        .replace(/^\xef\xbb\xbf/, "")
    : text;
}
