"""The use cases. Each takes a `Work`, which is one transaction."""
