"""Turns the editor's state into a frame of styled rows. It knows no terminal."""
