"""Sets Q-Mask's head against `find`'s matching: `python -m words.query_trial TRAIN_FOLDER TEST_FOLDER`."""

import argparse
import json
import random
import re
import subprocess
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import torch
from torch import Tensor
from torch.nn.utils.rnn import pad_sequence

from trainkit.device import DEVICE
from trainkit.fitting import Schedule, fit
from trainkit.paths import BUILD, REPOSITORY
from words.alphabet import ALPHABET, encoded
from words.decoding import aligned, likeliest
from words.line_crops import line_crops_of
from words.network import Reader
from words.query_mask import QueryMask, mask_loss, spans_of

WORD = re.compile(r"[^\W\d_]{4,}")
LONGEST_QUERY, SEARCHES_PER_STEP, SHORTEST_SPAN = 20, 24, 5
# A tolerance at which matching finds about as many absent words as the head does.
LOOSE = "0.26"

Span = tuple[int, int]


@dataclass(frozen=True)
class Line:
    features: Tensor
    probabilities: Tensor
    # Model-labelled: the frames that the reader aligns with each word of the transcript.
    words: list[tuple[str, Span]]

    def spans(self, query: str) -> list[Span]:
        return [span for word, span in self.words if word == query]


@torch.no_grad()
def lines_of(folder: Path, reader: Reader, work: Path) -> list[Line]:
    lines = []
    for line_crop in line_crops_of(folder, work):
        features = reader.features(line_crop.tensor()[None])[0]
        probabilities, letters = reader.verdict(features).softmax(-1), encoded(line_crop.text)
        if letters and (frames := aligned(probabilities, letters)) is not None:
            found = WORD.finditer("".join(ALPHABET[letter] for letter in letters))
            words = [(word[0].lower(), (frames[word.start()], frames[word.end() - 1] + 1)) for word in found]
            lines += [Line(features, probabilities, words)] if words else []
    return lines


def logits_for(head: QueryMask, searches: Sequence[tuple[Line, str]]) -> Tensor:
    letters = [((encoded(query) or []) + [0] * LONGEST_QUERY)[:LONGEST_QUERY] for _, query in searches]
    frames = pad_sequence([line.features for line, _ in searches], batch_first=True)
    logits: Tensor = head(frames.to(DEVICE), torch.tensor(letters, device=DEVICE))
    return logits


def next_loss(head: QueryMask, lines: list[Line]) -> Tensor:
    """Half of the queries are from other lines."""
    some = random.choices(lines, k=SEARCHES_PER_STEP)
    searches = [(line, random.choice(random.choice([line, random.choice(lines)]).words)[0]) for line in some]
    logits = logits_for(head, searches)
    mask = torch.zeros_like(logits)
    for row, (line, query) in enumerate(searches):
        for start, end in line.spans(query):
            mask[row, start:end] = 1
    return mask_loss(logits, mask)


def by_matching(searches: Sequence[tuple[Line, str]], *tolerance: str) -> list[list[Span]]:
    read = [likeliest(line.probabilities) for line, _ in searches]
    request = [
        {"query": query, "pieces": [{"text": ALPHABET[letter], "confidence": 1} for letter in letters]}
        for (_, query), letters in zip(searches, read, strict=True)
    ]
    command = ["node", str(BUILD / "training/words/data/match-words.js"), *tolerance]
    reply = subprocess.run(command, input=json.dumps(request), stdout=subprocess.PIPE, text=True, check=True).stdout
    places = [aligned(line.probabilities, letters) for (line, _), letters in zip(searches, read, strict=True)]
    return [
        [(frames[hit["start"]], frames[hit["end"] - 1] + 1) for hit in hits if frames is not None]
        for hits, frames in zip(json.loads(reply), places, strict=True)
    ]


def f1(found: list[list[Span]], searches: Sequence[tuple[Line, str]]) -> float:
    """In percent. A span is right if it shares half of its union with a true one."""

    def agree(a: Span, b: Span) -> bool:
        return 2 * (min(a[1], b[1]) - max(a[0], b[0])) >= max(a[1], b[1]) - min(a[0], b[0])

    wanted = [line.spans(query) for line, query in searches]
    right = sum(any(agree(a, b) for a in own) for own, spans in zip(found, wanted, strict=True) for b in spans)
    return 200 * right / sum(map(len, found + wanted))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("train", type=Path, help="labelled lines")
    parser.add_argument("test", type=Path, help="labelled lines by other writers")
    parser.add_argument("--work", type=Path, default=Path(".cache/words"), help="for the checkpoint: a run resumes")
    parser.add_argument("--minutes", type=float, default=2, help="processor time to train for")
    options = parser.parse_args()

    random.seed(0)
    torch.manual_seed(0)
    reader, head = Reader.load(REPOSITORY / "models/words"), QueryMask()
    training, tests = (lines_of(folder, reader, options.work) for folder in (options.train, options.test))
    present = [(line, word) for line in tests for word in sorted({word for word, _ in line.words})]
    searches = present + [(random.choice(tests), word) for _, word in present]
    checkpoint, schedule = options.work / "query-mask.pt", Schedule(3e-3, options.minutes)
    fit(head, lambda: next_loss(head, training), schedule, checkpoint, lambda: f"{len(training)} lines")
    with torch.no_grad():
        masks = [spans_of(logits_for(head, [search])[0] > 0) for search in searches]
    by_head = [[(start, end) for start, end in spans if end - start >= SHORTEST_SPAN] for spans in masks]
    ways = {"Q-Mask": by_head, "matching": by_matching(searches), "loose matching": by_matching(searches, LOOSE)}
    for name, found in ways.items():
        absent = [bool(own) for own, (line, query) in zip(found, searches, strict=True) if not line.spans(query)]
        print(f"{name}: F1 {f1(found, searches):.1f}, absent words found {100 * sum(absent) / len(absent):.1f}%")


if __name__ == "__main__":
    main()
