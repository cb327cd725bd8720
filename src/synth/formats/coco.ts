import { copyFile, link, rm } from "node:fs/promises";
import { basename, join } from "node:path";
import { heightOf, widthOf } from "../../image/geometry.ts";
import { type Records, recordsIn, type Split } from "../set/record.ts";
import { streamFile } from "./stream-file.ts";

/** The folder names that Roboflow's exports have, and that detectors' trainers look for. */
const FOLDERS: Record<Split, string> = { train: "train", validation: "valid", test: "test" };

/** `coco/SPLIT/_annotations.coco.json`, beside links to the split's images. */
export async function writeCoco(out: string, split: Split, records: Records, categories: string[]): Promise<void> {
  const folder = join(out, "coco", FOLDERS[split]);
  const tenths = (value: number) => Math.round(10 * value) / 10;

  async function* pieces(): AsyncGenerator<string> {
    const named = categories.map((name, i) => ({ id: i + 1, name, supercategory: "none" }));
    yield `{"info":{},"licenses":[],"categories":${JSON.stringify(named)},"images":[`;
    let separator = "";
    for await (const { name, image, width, height } of recordsIn(split, records)) {
      const [original, linked] = [join(out, image), join(folder, basename(image))];
      await rm(linked, { force: true });
      await link(original, linked).catch(() => copyFile(original, linked));
      yield separator + JSON.stringify({ id: Number(name) + 1, file_name: basename(image), width, height });
      separator = ",";
    }
    yield '],"annotations":[';
    let id = 0;
    for await (const { name, objects } of recordsIn(split, records)) {
      for (const { category, box, visibility } of objects) {
        const bbox = [box[0], box[1], widthOf(box), heightOf(box)].map(tenths);
        const owners = { id: ++id, image_id: Number(name) + 1, category_id: categories.indexOf(category) + 1 };
        yield (id > 1 ? "," : "") +
          JSON.stringify({ ...owners, bbox, area: tenths(bbox[2] * bbox[3]), iscrowd: 0, visibility });
      }
    }
    yield "]}\n";
  }

  await streamFile(join(folder, "_annotations.coco.json"), pieces());
}
