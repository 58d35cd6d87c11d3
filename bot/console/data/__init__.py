"""The pages that take files in and give files out."""
