"""Trains the recogniser of handwritten mathematics and exports it to ONNX."""

import os

# Read when PyTorch loads. With the default of 1,024, compiling kernels again and again takes half of all the time.
os.environ.setdefault("ONEDNN_PRIMITIVE_CACHE_CAPACITY", "30000")
os.environ.setdefault("LRU_CACHE_CAPACITY", "30000")
