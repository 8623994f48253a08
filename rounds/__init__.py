"""What happens in a study. Each function works inside its caller's one transaction."""
