"""A reading's conversion, and what is offered beside it: candidates, other cuts and other paths."""
