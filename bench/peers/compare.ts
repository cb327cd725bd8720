import { messageOf } from "../../src/base/errors.ts";
import { timed } from "../command.ts";
import { withScratchFolder } from "../scratch.ts";
import { contestOn } from "./contests.ts";
import { installed, PEERS } from "./peers.ts";

/** Our whole command and then each peer's, on the same labelled set. `names` chooses among the peers. */
export async function benchPeers(set?: string, ...names: string[]): Promise<void> {
  if (!set) throw new Error("expected a labelled set of pages or formulas");
  const unknown = names.find((name) => PEERS.every((peer) => peer.name !== name));
  if (unknown) throw new Error(`${unknown} is none of ${PEERS.map(({ name }) => name).join(", ")}`);
  await withScratchFolder(async (scratch) => {
    const { kind, paths, runOurs, scoreTexts } = await contestOn(set, scratch);
    const ours = await timed(runOurs);
    const print = (name: string, seconds: number, scores: object) => {
      const [each, ratio] = [(seconds / paths.length).toPrecision(3), (ours.seconds / seconds).toFixed(2)];
      console.log(
        `${name.padEnd(13)} ${each.padStart(7)} s a file, ours takes ${ratio} of it  ${JSON.stringify(scores)}`,
      );
    };
    console.log(`${set}: ${paths.length} files of ${kind}`);
    print("inkgraph", ours.seconds, ours.result());
    const chosen = PEERS.filter(({ name, reads }) => (names.length > 0 ? names.includes(name) : reads.includes(kind)));
    for (const peer of chosen) {
      try {
        const folder = await installed(peer);
        const { result, seconds } = await timed(() => peer.read(folder, paths));
        print(peer.name, seconds, scoreTexts(result));
      } catch (error) {
        console.log(`${peer.name} did not run: ${messageOf(error).trim().split("\n").at(-1)}`);
        process.exitCode = 1;
      }
    }
  });
}
