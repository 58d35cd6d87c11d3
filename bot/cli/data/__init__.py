"""The commands that read or write a user's files."""
