"""Prints the LaTeX that MathNote OCR reads in each stroke JSON file, as one JSON string a line."""

import json
import sys
from pathlib import Path

from mathnote_ocr import MathOCR

ocr = MathOCR()
for path in sys.argv[1:]:
    strokes = [[(x, y) for x, y in stroke] for stroke in json.loads(Path(path).read_text())["strokes"]]
    print(json.dumps(ocr.detect(strokes).latex))
