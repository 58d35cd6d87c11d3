"""What the console shows. Nothing here writes."""
