/** Hands out each wanted name once, and then NAME-2, NAME-3... Case is ignored, as some file systems ignore it. */
export function uniqueNames(
  wanted: string[],
  isReserved: (name: string) => boolean = () => false,
): (name: string) => string {
  const keyOf = (name: string) => name.normalize().toLowerCase();
  const spokenFor = new Set(wanted.map(keyOf));
  const given = new Set<string>();
  return (base) => {
    let name = base;
    for (
      let copy = 2;
      given.has(keyOf(name)) || isReserved(name) || (name !== base && spokenFor.has(keyOf(name)));
      copy++
    ) {
      name = `${base}-${copy}`;
    }
    given.add(keyOf(name));
    return name;
  };
}

/** Puts `p2` before `p10`. */
export const naturalOrder = new Intl.Collator("en", { numeric: true }).compare;
