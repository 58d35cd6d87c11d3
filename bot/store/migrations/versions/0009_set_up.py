"""What a clinic sets up for itself in the console."""

import sqlalchemy as sa
from alembic import op

revision = "0009"
down_revision = "0008"


def upgrade() -> None:
    _trials()
    _own_flows()
    _consent_texts()
    _plans()


def _plans() -> None:
    op.create_table(
        "ownplan",
        sa.Column("id", sa.String(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_ownplan"),
        sa.Column("definition", sa.JSON(), nullable=False),
        sa.Column("revision", sa.Integer(), nullable=False),
        sa.Column("is_removed", sa.Boolean(), nullable=False),
    )
    op.add_column("schedule", sa.Column("rules", sa.JSON()))
    op.add_column("schedule", sa.Column("version", sa.String()))
    op.add_column("schedule", sa.Column("chosen_role", sa.String()))
    big_id = sa.BigInteger().with_variant(sa.Integer(), "sqlite")
    op.add_column("assignment", sa.Column("caused_by", big_id))


def _own_flows() -> None:
    op.create_table(
        "ownflow",
        sa.Column("id", sa.String(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_ownflow"),
        sa.Column("edition", sa.String(), sa.ForeignKey("edition.id", name="fk_ownflow_edition")),
        sa.Column("draft", sa.JSON()),
    )


def _consent_texts() -> None:
    op.create_table(
        "consenttext",
        sa.Column("version", sa.Integer(), nullable=False, autoincrement=False),
        sa.PrimaryKeyConstraint("version", name="pk_consenttext"),
        sa.Column("texts", sa.JSON(), nullable=False),
        sa.Column("asks_again", sa.Boolean(), nullable=False),
        sa.Column("published_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("published_by", sa.String(), nullable=False),
    )
    op.add_column("consent", sa.Column("own_version", sa.Integer()))
    op.add_column("interview", sa.Column("consent_version", sa.Integer()))


def _trials() -> None:
    op.add_column("conversation", sa.Column("trial_edition", sa.String()))
