// Apart from the options' schema, so that the command can list them without loading its library.
export const DECODERS = ["diffusion", "coverage", "none"] as const;
export const MAX_STEPS = 100;
