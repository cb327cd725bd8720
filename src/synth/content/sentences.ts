import type { Random } from "../../base/random.ts";
import { MATHEMATICS } from "./formulas.ts";
import { expand, type Grammar, spellings } from "./grammar.ts";

const ENGLISH: Grammar = {
  ...MATHEMATICS,
  thing: spellings`
    answer | angle | area | value | graph | sum | ratio | square | line | function | speed | mass | volume | radius | price
    equation | matrix | height | weight | journey | box | pattern | prize | quotient | vector | limit | proof | average`,
  quality: spellings`
    equal | even | odd | positive | negative | zero | larger | smaller | correct | wrong | fixed | unknown | parallel | exact
    prime | finite | the same | just right | quite low | very high`,
  action: spellings`Find | Check | Draw | Solve | Measure | Explain | Write | Compare | Use | Keep | Guess | Justify | Halve | Look at | Verify`,
  link: spellings`So | Then | Hence | Because | If | Now | Thus | But | Since | Yes, | Also, | Only | Usually`,
  unit: spellings`cm | kg | km/h | m | hours | days | points | litres`,
  sentence: spellings`
    The <thing> is <quality>. | <action> the <thing> of the <thing>. | <link> the <thing> must be <quality>
    <link> its <thing> is <number> <unit>. | Is the <thing> <quality>? | <action> each <thing> (see page <lead><digit>)
    Step <lead>: the <thing> and the <thing> are <quality> | About <lead><digit>% of the <thing> isn't <quality>!
    Question <lead><capital>; <quality> <thing>`,
};

export const inventSentence = (random: Random): string => expand("<sentence>", ENGLISH, random);
