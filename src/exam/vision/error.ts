/** The model gave no usable reply. The message completes "the vision model …". */
export class VisionError extends Error {
  constructor(
    message: string,
    /** Whether the fault is the endpoint's, and so will likely come again. */
    readonly isOutage = false,
  ) {
    super(message);
  }
}
