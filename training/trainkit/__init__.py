"""What the trainers share: the training loop, layers, and ONNX files."""
