import { uniqueNames } from "../../base/unique-names.ts";

const MAX_CHARACTERS = 50;
const RESERVED_ON_WINDOWS = /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i;

/** For each uploaded file's name, a stem that is unique, and safe as a file's name and a zip's entry on any system. */
export function stemsOf(names: string[]): string[] {
  const wanted = names.map((name) => {
    const bare = name
      .replace(/^.*[/\\]/s, "")
      .replace(/\.[^.]*$/, "")
      .replace(/[\p{C}<>:"|?*]/gu, "_");
    const stem =
      [...bare]
        .slice(0, MAX_CHARACTERS)
        .join("")
        .replace(/^[\s.]+|[\s.]+$/g, "") || "file";
    return RESERVED_ON_WINDOWS.test(stem) ? `_${stem}` : stem;
  });
  const unique = uniqueNames(wanted);
  return wanted.map((stem) => unique(stem));
}
