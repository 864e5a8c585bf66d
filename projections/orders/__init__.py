"""What orders, parallel tests and field densities show, and an order's report."""
