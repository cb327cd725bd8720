"""Lines of handwriting, as the product's own TypeScript cuts them out."""

import hashlib
import json
import subprocess
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor

from trainkit.paths import BUILD

ROWS = 32


@dataclass(frozen=True)
class LineCrop:
    # [ROWS, columns], with 255 for ink.
    ink: NDArray[np.uint8]
    text: str
    writer: str

    @property
    def width(self) -> int:
        return int(self.ink.shape[1])

    def tensor(self) -> Tensor:
        """[1, ROWS, columns], from 0 to 1."""
        return torch.tensor(self.ink)[None] / 255


def run_script(name: str, *arguments: object) -> None:
    """Runs one of `training/words/data`. It says itself what went wrong."""
    if subprocess.run(["node", BUILD / f"training/words/data/{name}.js", *map(str, arguments)], check=False).returncode:
        raise SystemExit(1)


def line_crops_of(folder: Path, work: Path, labelled: bool = True) -> list[LineCrop]:
    """They are kept in `work`, until a file in the folder changes."""
    files = [(str(path.resolve()), path.stat().st_mtime_ns) for path in sorted(folder.rglob("*"))]
    kept = work / "line-crops" / hashlib.sha256(repr((files, labelled)).encode()).hexdigest()[:16]
    if not (kept / "line-crops.json").exists():
        run_script("make-line-crops", folder, kept, *([] if labelled else ["unlabelled"]))
    return read_line_crops(kept)


def read_line_crops(folder: Path) -> list[LineCrop]:
    records = json.loads((folder / "line-crops.json").read_text())
    columns = np.fromfile(folder / "columns.u8", np.uint8).reshape(-1, ROWS)
    parts = np.split(columns, np.cumsum([record["width"] for record in records])[:-1])
    return [
        LineCrop(np.ascontiguousarray(part.T), record["text"], record["writer"])
        for part, record in zip(parts, records, strict=True)
    ]
