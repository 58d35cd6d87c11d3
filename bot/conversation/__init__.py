"""The interview: its state machine, what it says and how it reads replies. No I/O."""
