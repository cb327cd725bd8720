"""Prints the text that RapidOCR finds in each file, as one JSON string a line."""

import json
import sys

from rapidocr import RapidOCR

ocr = RapidOCR(params={"Global.log_level": "critical"})
for path in sys.argv[1:]:
    print(json.dumps("\n".join(ocr(path).txts or [])))
