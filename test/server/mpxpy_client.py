"""Calls the server at MATHPIX_URL through Mathpix's own client, and prints what it read."""

import json
import sys

from mpxpy.mathpix_client import MathpixClient

client = MathpixClient()
image = client.image_new(file_path=sys.argv[1], include_line_data=True)
strokes = client.strokes_new(json.loads(sys.argv[2]))
print(json.dumps({"image": image.mmd(), "strokes": strokes["latex_styled"], "lines": len(image.lines_json())}))
