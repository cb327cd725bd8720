"""The layout model: each line's role on its page, and the line that follows it."""
