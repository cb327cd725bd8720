// Other readers. Each is installed in a folder of its own when it is first asked for, and is no dependency of ours.
import { existsSync } from "node:fs";
import { copyFile, mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { packageFile } from "../../src/base/package-files.ts";
import { jsonLines, run } from "../command.ts";

export type InputKind = "pages" | "formula images" | "strokes";

export interface Peer {
  name: string;
  reads: InputKind[];
  install(folder: string): Promise<unknown>;
  /** The text of each file, from one run of the whole program. */
  read(folder: string, paths: string[]): Promise<string[]>;
}

const script = (name: string) => packageFile(`scripts/peers/${name}`);

const ocrNode: Peer = {
  name: "ocr-node",
  reads: ["pages", "formula images"],
  async install(folder) {
    await run("npm", ["install", "--prefix", folder, "--ignore-scripts", "@gutenye/ocr-node@1.4.8"]);
    // A module finds packages only from where it lies.
    await copyFile(script("ocr-node.mjs"), join(folder, "read.mjs"));
  },
  read: async (folder, paths) => jsonLines(await run(process.execPath, [join(folder, "read.mjs"), ...paths])),
};

function pythonPeer(name: string, reads: InputKind[], packages: string[], file: string): Peer {
  return {
    name,
    reads,
    async install(folder) {
      await run("python3", ["-m", "venv", folder]);
      await run(join(folder, "bin/pip"), ["install", "--quiet", ...packages]);
    },
    read: async (folder, paths) => jsonLines(await run(join(folder, "bin/python"), [script(file), ...paths])),
  };
}

const tesseract: Peer = {
  name: "tesseract",
  reads: ["pages"],
  async install() {
    const languages = await run("tesseract", ["--list-langs"]).catch(() => "");
    if (!languages.includes("chi_sim"))
      await run("apt-get", ["install", "-y", "tesseract-ocr", "tesseract-ocr-chi-sim"]);
  },
  async read(folder, paths) {
    const list = join(folder, "pages.txt");
    await writeFile(list, paths.join("\n"));
    return (await run("tesseract", [list, "-", "-l", "chi_sim+eng"])).split("\f");
  },
};

export const PEERS: Peer[] = [
  ocrNode,
  pythonPeer("rapidocr", ["pages"], ["rapidocr==3.10.0", "onnxruntime"], "read_rapidocr.py"),
  tesseract,
  pythonPeer("mathnote-ocr", ["strokes"], ["mathnote-ocr==0.2.1"], "read_mathnote.py"),
];

/** The peer's folder, with the peer in it. */
export async function installed(peer: Peer): Promise<string> {
  const folder = packageFile(`.cache/peers/${peer.name}`);
  const stamp = join(folder, ".installed");
  if (!existsSync(stamp)) {
    console.error(`Installing ${peer.name}...`);
    await mkdir(folder, { recursive: true });
    await peer.install(folder);
    await writeFile(stamp, "");
  }
  return folder;
}
