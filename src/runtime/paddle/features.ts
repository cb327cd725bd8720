/** After the path of PP-OCRv4's recogniser, this asks for its inner feature maps in place of its reading. */
export const FEATURES_SUFFIX = "#features";

/** Where its graph is cut. The maps are 4 pixels to a column, and 4, 8 and 16 to a row. */
export const FEATURE_MAPS = ["p2o.Add.159", "p2o.Add.199", "p2o.Add.231"];
