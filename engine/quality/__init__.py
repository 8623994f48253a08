"""How far answers agree, and how sure a result is."""
