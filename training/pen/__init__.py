"""Trains the pen, which writes new strokes for a symbol in a given hand, and exports it to ONNX."""
