"""Questions whose items are rated one by one, and not compared in pairs."""
