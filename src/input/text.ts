/** Text as its byte-order mark or zero bytes show it to be: UTF-16, else UTF-8, else Latin-1, which cannot fail. */
export function decodeText(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0))
    return new TextDecoder("utf-16le").decode(bytes);
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0))
    return new TextDecoder("utf-16be").decode(bytes);
  const text = new TextDecoder().decode(bytes);
  return text.includes("\ufffd")
    ? Buffer.from(bytes)
        .toString("latin1")
        .replace(/^\xef\xbb\xbf/, "")
    : text;
}
