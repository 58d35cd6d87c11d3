"""What the console needs for follow-up."""

import sqlalchemy as sa
from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    _replies_and_log()
    _entered_results()


def _entered_results() -> None:
    op.add_column("interview", sa.Column("entered_by", sa.String()))
    op.add_column("interview", sa.Column("entry_key", sa.String()))
    op.add_column("sitting", sa.Column("error_at", sa.DateTime(timezone=True)))
    op.add_column("sitting", sa.Column("error_by", sa.String()))
    op.add_column("sitting", sa.Column("error_reason", sa.String()))


def _replies_and_log() -> None:
    number, time = sa.BigInteger().with_variant(sa.Integer(), "sqlite"), sa.DateTime(timezone=True)

    def reference(table: str, other: str) -> sa.Column[int]:
        is_owner = other == "patient"
        key = sa.ForeignKey(
            f"{other}.id",
            name=f"fk_{table}_{other}_id",
            ondelete="CASCADE" if is_owner else "SET NULL",
        )
        return sa.Column(
            f"{other}_id", number, key, nullable=not is_owner, index=other != "clinician"
        )

    op.create_table(
        "reply",
        sa.Column("id", number, nullable=False),
        *(reference("reply", each) for each in ("patient", "conversation", "clinician", "alert")),
        sa.Column("role", sa.String(), nullable=False),
        sa.Column("text", sa.String(), nullable=False),
        sa.Column("at", time, nullable=False),
        sa.Column("delivered_at", time),
        sa.Column("seen_at", time),
        sa.PrimaryKeyConstraint("id", name="pk_reply"),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "logentry",
        sa.Column("id", number, nullable=False),
        *(reference("logentry", each) for each in ("patient", "clinician", "alert")),
        sa.Column("kind", sa.String(), nullable=False),
        sa.Column("text", sa.String(), nullable=False),
        sa.Column("at", time, nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_logentry"),
    )
    with op.batch_alter_table("note") as note:
        note.add_column(sa.Column("handled_by", number))
        for name in ("handled_at", "escalate_at", "escalated_at"):
            note.add_column(sa.Column(name, time))
        note.create_foreign_key(
            "fk_note_handled_by", "clinician", ["handled_by"], ["id"], ondelete="SET NULL"
        )
    op.create_index("ix_note_escalate_at", "note", ["escalate_at"])
    op.create_index("ix_note_handled_at_patient_id", "note", ["handled_at", "patient_id"])
    op.execute("UPDATE note SET handled_at = CASE role WHEN 'clinician' THEN at ELSE seen_at END")
