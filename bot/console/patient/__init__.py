"""The pages that act on one patient."""
