"""What needs a clinician: alerts, flags, messages and summaries."""
