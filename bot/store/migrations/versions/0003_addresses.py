"""A person has an address in each channel, in place of one Telegram chat."""

import sqlalchemy as sa
from alembic import op

revision = "0003"
down_revision = "0002"

_ID = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    op.create_table(
        "address",
        sa.Column("id", _ID, nullable=False),
        sa.Column("person_id", _ID, nullable=False),
        sa.Column("channel", sa.String(), nullable=False),
        sa.Column("identifier", sa.String(), nullable=False),
        sa.Column("blocked", sa.Boolean(), nullable=False),
        sa.Column("focus", _ID),
        sa.Column("prompt", sa.String()),
        sa.Column("prompt_at", sa.DateTime(timezone=True)),
        sa.PrimaryKeyConstraint("id", name="pk_address"),
        sa.ForeignKeyConstraint(
            ["person_id"], ["person.id"], name="fk_address_person_id", ondelete="CASCADE"
        ),
        sa.UniqueConstraint("channel", "identifier", name="uq_address_channel_identifier"),
        sa.UniqueConstraint("person_id", "channel", name="uq_address_person_id_channel"),
    )
    op.create_index("ix_address_person_id", "address", ["person_id"])
    op.execute(
        "INSERT INTO address (person_id, channel, identifier, blocked, focus, prompt)"
        " SELECT id, 'telegram', CAST(chat_id AS VARCHAR), blocked, focus, prompt"
        " FROM person WHERE chat_id IS NOT NULL ORDER BY id"
    )
    with op.batch_alter_table("person") as person:
        person.drop_constraint("uq_person_chat_id", type_="unique")
        for column in ("chat_id", "blocked", "focus", "prompt"):
            person.drop_column(column)
