import { z } from "zod";

export const boxSchema = z
  .tuple([z.number(), z.number(), z.number(), z.number()])
  .describe("Left, top, right and bottom, in pixels of the upload as a viewer shows it");
