"""The terminal: reading keys and the mouse, and drawing the editor's state."""
