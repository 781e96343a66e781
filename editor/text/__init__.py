"""The text model: buffers, undo, and the rules of characters, words and lines. It knows no screen."""
