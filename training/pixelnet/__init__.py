"""The pixel reader: it finds the symbols of a formula in a picture, names them, and scores the edges between them."""
