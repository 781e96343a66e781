"""How a reading most likely goes on: the rest of its word, and the words after it. Start at `completer.py`."""
