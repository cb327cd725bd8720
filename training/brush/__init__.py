"""The brush, which paints words as images in a hand that is taken from photos."""
