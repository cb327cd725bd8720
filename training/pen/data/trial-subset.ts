// Writes a training folder with 1,000 of another's expressions: `node trial-subset.js DATA OUT`.
import { randomFor } from "../../../src/synth/seeds.ts";
import { readExpressions } from "../../mathnet/data/corpus.ts";
import { writeTrialFolder } from "./trial-folder.ts";

const SIZE = 1000;

const [data, out] = process.argv.slice(2);
// The recogniser's trainer would set the others aside.
const usable = readExpressions(data).filter(({ heldOut }) => !heldOut);
writeTrialFolder(out, randomFor("trial").shuffled(usable).slice(0, SIZE));
