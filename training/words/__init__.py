"""The reader of handwritten lines."""
