"""What a directory has learned, and the stores that keep it in step with its files. Start at `opening`."""
