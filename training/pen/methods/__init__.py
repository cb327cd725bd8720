"""One published method a file. `pen.recipes` puts them together."""
