"""What the server does by itself: timers, delivery and pruning."""
