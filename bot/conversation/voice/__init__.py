"""Voice messages: what is made of a transcript, and what the person is told."""
