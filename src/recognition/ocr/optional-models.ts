// Models that are not bundled, but can be fetched from their makers.
import { existsSync } from "node:fs";
import { join } from "node:path";
import envPaths from "env-paths";

export interface OptionalModel {
  name: string;
  description: string;
  /** On Hugging Face. */
  repository: string;
  revision: string;
  /** Of the recogniser. The dictionary is pinned by the revision alone. */
  sha256: string;
}

export const OPTIONAL_MODELS: OptionalModel[] = [
  {
    name: "ppocr-v6",
    description: "PP-OCRv6's small recogniser: traditional Chinese and accented Latin too (21 MB, Apache-2.0)",
    repository: "PaddlePaddle/PP-OCRv6_small_rec_onnx",
    revision: "b8f84f0b80c529de40b4fbb3544b84fa7233a513",
    sha256: "5435fd747c9e0efe15a96d0b378d5bd157e9492ed8fd80edf08f30d02fa24634",
  },
];

export const RECOGNISER_FILE = "rec.onnx";

export const folderOf = ({ name }: OptionalModel): string =>
  join(process.env.INKGRAPH_HOME || envPaths("inkgraph", { suffix: "" }).data, "models", name);

/** The recogniser is written last, so a folder that has it is whole. */
export const isPulled = (model: OptionalModel): boolean => existsSync(join(folderOf(model), RECOGNISER_FILE));

export const pulledFolders = (): string[] => OPTIONAL_MODELS.filter(isPulled).map(folderOf);
