"""Bytes in and bytes out: the key parser, the painter and the event loop."""
