import { gunzipSync } from "node:zlib";
import { InputError, messageOf } from "../../base/errors.ts";
import { type Input, readInput } from "../../input/bytes.ts";
import { MAX_BYTES } from "../../input/limits.ts";
import { decodeText } from "../../input/text.ts";

/** The lines of a text file, which may be gzipped, in any common encoding and with any line ends. */
export async function readLines(input: Input): Promise<string[]> {
  const bytes = await readInput(input);
  const text = decodeText(bytes[0] === 0x1f && bytes[1] === 0x8b ? unpacked(bytes) : bytes);
  if (text.includes("\0")) throw new InputError("unsupported-format", "the file is not text");
  return text.split(/\r*\n|\r/);
}

function unpacked(bytes: Uint8Array): Uint8Array {
  try {
    return gunzipSync(bytes, { maxOutputLength: MAX_BYTES });
  } catch (error) {
    throw new InputError("unreadable", `the file cannot be unpacked (${messageOf(error)})`);
  }
}
