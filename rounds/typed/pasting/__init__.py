"""From a list as somebody typed or pasted it to a tree of lines; `outline` does the rest."""

from rounds.typed.pasting.tables import is_list, text_of_rows

__all__ = ["is_list", "text_of_rows"]
