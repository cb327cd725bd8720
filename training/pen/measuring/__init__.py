"""What judges a pen."""
