"""Trains the detector of questions and figures, a small network of RF-DETR's design."""
