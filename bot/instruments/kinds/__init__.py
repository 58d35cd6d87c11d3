"""What each kind of item does: one module a kind, named as a flow file names it."""
