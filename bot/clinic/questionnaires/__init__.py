"""The questionnaires that a clinic makes in the console."""
