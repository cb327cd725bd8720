"""The network that finds the centre lines of handwriting in a photo."""
