"""Staff and their sign-in, patients' details, and erasure."""
