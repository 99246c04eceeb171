"""The built-in graph sources."""
