"""What a study asks, and how: its outline, settings, plan and proposals."""
