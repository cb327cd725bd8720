import type { Random } from "../../base/random.ts";

/** For each name, the ways to spell it. `<name>` in a spelling stands for another; earlier spellings are likelier. */
export type Grammar = Record<string, string[]>;

/** Deeper than this, a name's first spelling stands in for any that holds other names. It must lead to an end. */
const MAX_DEPTH = 5;

/** The spellings in a block of text, parted by new lines or by ` | `. */
export function spellings(block: TemplateStringsArray): string[] {
  return block.raw[0].trim().split(/\s+\|\s+|\s*\n\s*/);
}

/** A random spelling of a template. `<name:key>` is spelt the same wherever that key appears. */
export function expand(template: string, grammar: Grammar, random: Random, maxDepth = MAX_DEPTH): string {
  const bound = new Map<string, string>();

  function spell(text: string, depth: number): string {
    return text.replace(/<([a-zA-Z]+)(:\w+)?>/g, (reference, name: string, key?: string) => {
      const choices = grammar[name];
      const chosen = choices[Math.floor(random.between(0, 1) ** 1.3 * choices.length)];
      const spelt =
        bound.get(reference) ?? spell(depth > maxDepth && chosen.includes("<") ? choices[0] : chosen, depth + 1);
      if (key) bound.set(reference, spelt);
      return spelt;
    });
  }

  return spell(template, 0);
}
