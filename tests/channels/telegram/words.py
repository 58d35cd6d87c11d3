"""What the tests say, and the log must never repeat."""

NAME = "Example Zhang"
RISK = "I want to kill myself"
MAIL_SECRET = "fictional-mail-secret"
