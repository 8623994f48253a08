"""Who takes part in a study, how they are reached, and how they are forgotten."""
