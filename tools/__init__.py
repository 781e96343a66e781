"""Model building, benchmarks and stress tools. Run each as `python -m tools.NAME`."""
