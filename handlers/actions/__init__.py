"""What commands, buttons and typed replies do. `handlers.routes` lists them with their roles."""
