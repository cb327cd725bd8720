"""Trains the recogniser and writes a model folder. Run it again with the same --work to go on where it stopped."""

import argparse
import math
import subprocess
from functools import partial
from pathlib import Path

import torch

from mathnet.decoders import Canvas, Decoder, coverage_loss, diffusion_loss
from mathnet.encoder import Encoder
from mathnet.examples import Feed, Layout
from mathnet.model_folder import load_encoder, load_relabelled, save_decoder, save_encoder
from mathnet.train_decoder import Loss, encode_feed, train_decoder
from mathnet.train_encoder import train_encoder
from trainkit.paths import BUILD


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser("python -m mathnet", description=__doc__)
    add = parser.add_argument
    add("data", type=Path, help="a training folder: see docs/training.md")
    add("--out", type=Path, required=True, help="the model folder to write")
    add("--work", type=Path, required=True, help="a folder for checkpoints")
    add("--start-from", type=Path, help="a model folder whose weights to start from")
    add("--minutes", type=float, default=64, help="processor time for the encoder (default: %(default)s)")
    add("--steps", type=int, default=math.inf, help="end the encoder's run after this many steps, if that is sooner")
    add("--learning-rate", type=float, default=2.5e-3, help="the encoder's, at its peak (default: %(default)s)")
    add("--decoders", nargs="*", choices=["diffusion", "coverage"], default=["diffusion", "coverage"])
    add("--decoder-steps", type=int, default=4500, help="steps for each decoder (default: %(default)s)")
    add("--decoder-examples", type=int, default=60_000, help="examples to encode for them (default: %(default)s)")
    add("--mutual-weight", type=float, default=0, help="weight of mutual learning, 0 for none (default: %(default)s)")
    add("--threads", type=int, default=1, help="processor threads (default: %(default)s)")
    return parser.parse_args()


def train_decoders(encoder: Encoder, layout: Layout, options: argparse.Namespace) -> None:
    kept = options.work / "encoded.pt"
    if not kept.exists() or kept.stat().st_mtime < (options.work / "encoder.pt").stat().st_mtime:
        with Feed(options.data) as feed, Feed(options.data, held_out=True) as held_out:
            torch.save([encode_feed(encoder, feed, options.decoder_examples), encode_feed(encoder, held_out)], kept)
    with torch.serialization.safe_globals([Canvas]):
        training, checking = torch.load(kept)
    losses: dict[str, Loss] = {
        "diffusion": partial(diffusion_loss, mutual_weight=options.mutual_weight),
        "coverage": coverage_loss,
    }
    for name in options.decoders:
        decoder = Decoder(layout, causal=name == "coverage")
        if options.start_from:
            load_relabelled(decoder, layout, options.start_from / f"{name}.onnx")
        train_decoder(decoder, losses[name], training, checking, options.decoder_steps, options.work / f"{name}.pt")
        save_decoder(decoder, layout, options.out / f"{name}.onnx")


def main() -> None:
    options = parse_arguments()
    torch.set_num_threads(options.threads)
    torch.set_flush_denormal(True)
    with Feed(options.data) as feed:
        layout = feed.layout
    encoder = Encoder(layout)
    if options.start_from:
        load_encoder(encoder, layout, options.start_from)
    checkpoint = options.work / "encoder.pt"
    train_encoder(encoder, options.data, options.learning_rate, options.minutes, options.steps, checkpoint)
    save_encoder(encoder, layout, options.out)
    if options.decoders:
        train_decoders(encoder, layout, options)
    if "diffusion" in options.decoders:
        subprocess.run(["node", BUILD / "training/mathnet/data/calibrate.js", options.data, options.out], check=True)


if __name__ == "__main__":
    main()
