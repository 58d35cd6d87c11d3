"""E-mail, group robots and whatever else a notification address names."""
