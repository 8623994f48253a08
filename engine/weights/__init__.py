"""From spanning trees to a question's weights."""
