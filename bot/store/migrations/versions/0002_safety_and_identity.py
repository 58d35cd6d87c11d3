"""What keeps each message, link and id with its own patient, and each sign of danger in sight."""

import secrets

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.add_column("conversation", sa.Column("link_hashes", sa.JSON(), nullable=True))
    op.add_column("alert", sa.Column("safety_replies", sa.JSON(), nullable=True))
    # Made now and not at the first export, so that every backup holds it.
    key = "INSERT INTO fact (name, value) VALUES ('export_key', :key) ON CONFLICT DO NOTHING"
    op.execute(sa.text(key).bindparams(key=secrets.token_hex(32)))
