"""What is to be sent to whom, and whether someone can be reached."""
