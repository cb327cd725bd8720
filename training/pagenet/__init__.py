"""Trains the page network, which separates the inks on a page and finds every glyph."""
