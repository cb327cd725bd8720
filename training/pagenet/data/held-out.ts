import { sum } from "../../../src/base/stats.ts";

/** One real paper in five is kept from the page network, so that the verifier can learn its mistakes on unseen ones. */
export const isHeldOutPaper = (file: string): boolean => sum(Buffer.from(file)) % 5 === 0;
