"""The patient's chat in a browser."""
