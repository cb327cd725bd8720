"""What the bundled text recogniser sees in a picture. It has met far more real handwriting than we can make."""

from pathlib import Path

import numpy as np
import onnxruntime

from .samples import Floats

# Of its three maps, which are 4 pixels to a column, and 4, 8 and 16 to a row.
CHANNELS = [240, 480, 480]


class TextFeatures:
    def __init__(self, samples: Path) -> None:
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads, options.enable_mem_pattern, options.log_severity_level = 1, False, 3
        self._session = onnxruntime.InferenceSession(samples / "text-features.onnx", options)

    def __call__(self, darkness: Floats) -> list[Floats]:
        """[channels, rows, columns] for each map."""
        grey = (0.85 - 1.7 * darkness).clip(-1, 1)
        return [maps[0] for maps in self._session.run(None, {"x": np.repeat(grey[None, None], 3, 1)})]
