"""Adapts to a class, from its untranscribed handwriting: `python -m brush.adapt FOLDER --text FILE --out FOLDER`.

It writes OUT/brush, a labelled set in those hands as OUT/set, and OUT/reader, which is tuned on that set.
"""

import argparse
import copy
import hashlib
import textwrap
from dataclasses import replace
from pathlib import Path

import cv2
import torch

from brush.fitting import add_shared_options, calligrapher_of, line_sets, train, windows_of
from brush.folder import Brush
from brush.lines import placed
from brush.painting import Calligrapher, Paint
from trainkit.fitting import Schedule
from trainkit.paths import REPOSITORY
from words import train as reading
from words.alphabet import ALPHABET, encoded
from words.decoding import character_error
from words.line_crops import LineCrop, line_crops_of
from words.network import Reader

BRUSH_RATE, READER_RATE = 1e-3, 1e-3
LONGEST_TEXT = 40


def read_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("hands", type=Path, help="pictures of handwriting: one for each writer, or a subfolder for each")
    add("--text", type=Path, required=True, help="text of the kind that the class writes, for the set")
    add("--out", type=Path, required=True, help="the folder to write")
    add("--labelled", nargs="+", type=reading.folder_with_share, default=[], help="transcribed sets to learn from too")
    add("--count", type=int, default=800, help="lines to paint")
    add("--brush", type=Path, default=REPOSITORY / "models/brush", help="the brush to start from")
    add("--reader", type=Path, default=REPOSITORY / "models/words", help="the reader to start from")
    add("--brush-minutes", type=float, default=5, help="processor time to train the brush for")
    add("--reader-minutes", type=float, default=2, help="and the reader")
    add("--trust", type=float, default=0.9, help="letters that the checker is surer of are not masked")
    add("--most-error", type=float, default=30, help="a painted line that reads back worse, in percent, is dropped")
    add("--painted-only", action="store_true", help="tune the reader without the class's own, model-labelled lines")
    add_shared_options(parser)
    return parser.parse_args()


def texts_in(path: Path) -> list[list[int]]:
    """Long lines are cut between words."""
    if not path.is_file():
        raise SystemExit(f"{path}: there is no such file")
    texts = []
    for number, line in enumerate(path.read_text("utf-8-sig").splitlines(), 1):
        if unknown := [letter for letter in "".join(line.split()) if not encoded(letter)]:
            print(f"{path}, line {number} is passed over: {unknown[0]} is outside the alphabet {ALPHABET[2:]}")
        else:
            texts += [encoded(" ".join(part.split())) or [] for part in textwrap.wrap(line, LONGEST_TEXT)]
    if not texts:
        raise SystemExit(f"{path}: there is no line that can be written")
    return texts


def painted_set(texts: list[list[int]], calligrapher: Calligrapher, paint: Paint, count: int) -> list[LineCrop]:
    writers, order = list(calligrapher.hands.codes), torch.randperm(len(texts)).tolist()
    return [
        calligrapher.write(texts[order[i % len(order)]], writers[i % len(writers)], paint).line_crop
        for i in range(count)
    ]


def model_labelled(line_crops: list[LineCrop], checker: Reader) -> list[LineCrop]:
    lines = placed(line_crops, checker, trust=0)
    return [replace(line.line_crop, text="".join(ALPHABET[letter] for letter in line.letters)) for line in lines]


def write_set(line_crops: list[LineCrop], folder: Path) -> None:
    (folder / "images").mkdir(parents=True, exist_ok=True)
    for index, line_crop in enumerate(line_crops):
        cv2.imwrite(str(folder / f"images/{index:06}.png"), 255 - line_crop.ink)
    labels = [f"{index:06}\t{line_crop.text}\t{line_crop.writer}\n" for index, line_crop in enumerate(line_crops)]
    (folder / "labels.tsv").write_text("".join(labels), "utf-8")


def main() -> None:
    options = read_options()
    torch.manual_seed(0)
    texts, line_crops = texts_in(options.text), line_crops_of(options.hands, options.work, labelled=False)
    brush, checker, reader = Brush.load(options.brush), Reader.load(options.checker), Reader.load(options.reader)
    # Another class, or other options, must not resume this run.
    checkpoints = options.work / hashlib.sha256(repr(options).encode()).hexdigest()[:16]

    original = copy.deepcopy(brush.network)
    if options.brush_minutes:
        labelled = line_sets(options.labelled, options)
        own = placed(line_crops, checker, options.trust), sum(share for _, share in labelled) or 1
        windows = windows_of([own, *labelled], brush.encoder, options.work)
        train(brush.network, windows, Schedule(BRUSH_RATE, options.brush_minutes), checkpoints / "brush.pt")
        # Regional guidance would magnify the adaptation as if it were the preference tuning.
        brush = replace(brush, reference=None)
    brush.save(options.out / "brush")

    # The class's look is learnt mostly without the text, so guidance away from the adapted brush would undo it.
    guided = replace(brush.guided(), textless=original)
    painted = painted_set(texts, calligrapher_of(line_crops, brush, options), guided.paint, options.count)
    kept = [line_crop for line_crop in painted if character_error(checker, [line_crop]) <= options.most_error]
    print(f"{len(kept)} lines are kept, and {len(painted) - len(kept)} failed the read-back")
    write_set(kept, options.out / "set")

    # On paintings alone, a reader that knows real writing forgets some of it.
    real = [] if options.painted_only else model_labelled(line_crops, checker)
    schedule = Schedule(READER_RATE, options.reader_minutes)
    reading.train(reader, [(kept, 1), (real, 1)], schedule, checkpoints / "reader.pt")
    reader.save(options.out / "reader")


if __name__ == "__main__":
    main()
