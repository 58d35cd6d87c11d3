"""The patient's web chat, and what every page shares with the console."""
