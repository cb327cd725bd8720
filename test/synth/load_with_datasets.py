"""Prints, as JSON, what Hugging Face's `datasets` loads: load_with_datasets.py [LOADER FOLDER]..."""

import json
import sys

from datasets import load_dataset
from PIL.Image import Image


def plain(row):
    return {name: value.size if isinstance(value, Image) else value for name, value in row.items()}


loaded = [load_dataset(loader, data_dir=folder) for loader, folder in zip(sys.argv[1::2], sys.argv[2::2], strict=True)]
rows = [{split: [plain(row) for row in part] for split, part in splits.items()} for splits in loaded]
print(json.dumps(rows, default=bytes.decode))
