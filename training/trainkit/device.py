"""What the trainers run on."""

import os

import torch

DEVICE = torch.device("cuda" if torch.cuda.is_available() else "cpu")
# Where the hardware lacks it, it is emulated, and many times slower than float32.
HAS_BFLOAT16 = torch.cuda.is_bf16_supported() if DEVICE.type == "cuda" else torch.cpu._is_avx512_bf16_supported()


def keep_kernels() -> None:
    """For inputs of many shapes: a CPU kernel that has dropped out of these caches must be compiled again."""
    os.environ.update(ONEDNN_PRIMITIVE_CACHE_CAPACITY="30000", LRU_CACHE_CAPACITY="8000")
