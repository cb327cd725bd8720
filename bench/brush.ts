import { Inkgraph } from "../src/engine/inkgraph.ts";
import { labelledSamples } from "../src/recognition/words/samples.ts";
import { timed } from "./command.ts";
import { withScratchFolder } from "./scratch.ts";

const [WORDS, SAMPLES, WORKERS] = [120, 5, 2];

/** Paints a labelled folder's words, one to an image, in the hand of its first writer. Start-up is included. */
export async function benchBrush(folder: string): Promise<void> {
  const samples = await labelledSamples(folder);
  const own = samples.filter(({ writer }) => writer === samples[0].writer).slice(0, SAMPLES);
  const lines = samples.flatMap(({ text }) => text.split(" ")).filter((word) => /^\p{L}{3,}$/u.test(word));
  const engine = new Inkgraph();
  const style = await engine.synth.style(own.map(({ path }) => path));
  for (const preview of [false, true]) {
    await withScratchFolder(async (out) => {
      const options = { kind: "text", out, style, lines, preview, count: WORDS, workers: WORKERS } as const;
      const { seconds, result } = await timed(() => engine.synth.set(options));
      console.log(
        JSON.stringify({ preview, words: WORDS, perSecond: Number((WORDS / seconds).toFixed(1)), ...result.tally }),
      );
    });
  }
  await engine.close();
}
