"""The database: events, and the tables that are derived from them."""
