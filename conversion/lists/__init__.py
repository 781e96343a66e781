"""What a writer is offered beside the first conversion: candidates, other cuts and other paths."""
