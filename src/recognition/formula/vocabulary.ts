/** Label 0 of every vocabulary: strokes that are not one symbol, and for the decoders the end of a formula. */
export const NOT_A_SYMBOL = "<none>";

/** Any Chinese character: which one is for the text recogniser to say. */
export const SOME_CHARACTER = "\\text{□}";
