"""An administrator's pages."""
