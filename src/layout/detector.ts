// Runs any detector that keeps to the contract of RF-DETR's ONNX export.

import { ModelError } from "../base/errors.ts";
import { sigmoid } from "../base/stats.ts";
import type { RegionClass } from "../document/nodes.ts";
import { type Box, pixelBox } from "../image/geometry.ts";
import { type Raster, resize } from "../image/raster.ts";
import type { Model } from "../runtime/model.ts";

/** In the order in which `synth exam` lists them in its COCO files, and so in which `rfdetr` numbers them. */
export const CLASSES = ["multiple-choice", "short-answer", "long-answer", "figure", "partial"] as const;
/** The built-in detector knows two more. */
export const OWN_CLASSES = [...CLASSES, "table", "formula"] as const;

export interface Detection {
  label: RegionClass;
  box: Box;
  confidence: number;
}

export interface DetectorSettings {
  /** The side of the square that the model takes. */
  side: number;
  /** The name of each of its logits. One that is not in `OWN_CLASSES` is passed over. */
  classes: readonly string[];
  threshold: number;
}

/** ImageNet's, for red, green and blue. */
const [MEANS, DEVIATIONS] = [
  [0.485, 0.456, 0.406],
  [0.229, 0.224, 0.225],
];

/** The questions and figures in a picture. Set prediction needs no suppression of doubles. */
export async function detect(model: Model, picture: Raster, settings: DetectorSettings): Promise<Detection[]> {
  const { side, classes, threshold } = settings;
  const { data: pixels, channels } = await resize(picture, side, side);
  const data = Float32Array.from({ length: 3 * side * side }, (_, at) => {
    const channel = Math.floor(at / side ** 2);
    return (pixels[(at % side ** 2) * channels + (channel % channels)] / 255 - MEANS[channel]) / DEVIATIONS[channel];
  });
  const { dets, labels } = await model.run([{ data, dims: [1, 3, side, side] }]);
  if (!dets || !labels)
    throw new ModelError('expected a detector with the outputs "dets" and "labels", as RF-DETR has');

  const [, queries, count] = labels.dims;
  return Array.from({ length: queries }, (_, query): Detection[] => {
    const logits = Array.from(
      (labels.data as Float32Array).subarray(query * count, query * count + Math.min(count, classes.length)),
    );
    const best = Math.max(...logits);
    const label = OWN_CLASSES.find((name) => name === classes[logits.indexOf(best)]);
    const confidence = sigmoid(best);
    if (!label || confidence < threshold) return [];
    const [x, y, width, height] = (dets.data as Float32Array).subarray(4 * query);
    const shares = [x - width / 2, y - height / 2, x + width / 2, y + height / 2];
    const box = shares.map((share, edge) => share * (edge % 2 ? picture.height : picture.width)) as Box;
    return [{ label, confidence, box: pixelBox(box, picture) }];
  }).flat();
}
