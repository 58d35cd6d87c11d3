"""Data in and out: imports, exports and wording packs."""
