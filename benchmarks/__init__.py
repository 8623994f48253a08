"""Seeded measurements. Each module that prints a table runs as `python -m benchmarks.<name>`."""
