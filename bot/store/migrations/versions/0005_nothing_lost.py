"""Columns and tables that keep what people enter, and who has an alert in hand."""

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    pass
