"""The `rehabot` command."""
