"""Benchmarks of conversion: sources of evidence, shape codes and mixed input."""
