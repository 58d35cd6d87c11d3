"""Ways in and out. They translate and deliver, and decide nothing."""
