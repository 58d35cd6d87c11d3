"""Rehabot. Its public surface is the `rehabot` command; every module here is internal."""
