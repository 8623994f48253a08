"""The method: pure functions on arrays and frozen dataclasses."""
