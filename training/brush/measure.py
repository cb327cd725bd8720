"""Scores brushes: `python -m brush.measure TEST_FOLDER... --scorer READER --brushes FOLDER...`."""

from dataclasses import replace
from functools import partial
from pathlib import Path

import torch.nn.functional as F
from torch import Tensor

from brush.condition import Condition
from brush.diffusion import Guided
from brush.fitting import calligrapher_of, parser_for
from brush.folder import Brush
from brush.painting import Paint
from brush.scores import print_scores, scores_of, some_of
from words.line_crops import line_crops_of
from words.network import Reader


def preview(guided: Guided, told: list[float] | None, condition: Condition) -> Tensor:
    width = condition.guide.shape[3]
    padded = Condition(
        F.pad(condition.letters, (0, width % 16), value=1), F.pad(condition.guide, (0, width % 16)), condition.style
    )
    return F.interpolate(guided.paint(padded.halved(), told), scale_factor=2, mode="bilinear")[..., :width]


def ways_to_paint(brush: Brush, previews: bool) -> dict[str, Paint]:
    guided = brush.guided()
    plain = replace(guided, reference=None)
    if previews:
        return {"preview": partial(preview, plain, None), "NoiseShift": partial(preview, plain, brush.preview_levels)}
    if not brush.reference:
        return {"untuned": guided.paint}
    before = replace(plain, network=brush.reference)
    return {"untuned": before.paint, "tuned": plain.paint, "tuned, with regional guidance": guided.paint}


def main() -> None:
    parser = parser_for(__doc__)
    parser.add_argument("--scorer", type=Path, required=True, help="a reader other than the checker")
    parser.add_argument("--brushes", type=Path, nargs="+", required=True)
    parser.add_argument("--previews", action="store_true", help="score the previews at half size")
    options = parser.parse_args()

    scorer = Reader.load(options.scorer)
    for folder, _ in options.sets:
        line_crops = line_crops_of(folder, options.work)
        for path in options.brushes:
            brush = Brush.load(path)
            calligrapher = calligrapher_of(line_crops, brush, options)
            for name, paint in ways_to_paint(brush, options.previews).items():
                print_scores(f"{folder}, {path}, {name}", scores_of(paint, some_of(line_crops), calligrapher, scorer))


if __name__ == "__main__":
    main()
