"""The bench in a browser, and the HTTP API."""
