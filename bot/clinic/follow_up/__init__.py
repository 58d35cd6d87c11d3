"""Inviting people, asking them for answers, and reminding them."""
