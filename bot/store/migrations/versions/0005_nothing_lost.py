"""Stopped addresses, kept forms, the details of merged records, and unplayable recordings."""

import hashlib

import sqlalchemy as sa
from alembic import op

from bot.speech.audio import is_playable

revision = "0005"
down_revision = "0004"

_ID = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    _stopped_addresses()
    _kept_forms()
    _merged_records()
    _log_keys()
    _unplayable_recordings()


def _stopped_addresses() -> None:
    with op.batch_alter_table("linkrequest") as request:
        request.add_column(sa.Column("caregiver_id", _ID))
        request.add_column(sa.Column("channel", sa.String()))
        request.create_foreign_key(
            "fk_linkrequest_caregiver_id", "caregiver", ["caregiver_id"], ["id"], ondelete="CASCADE"
        )
    op.create_index("ix_linkrequest_caregiver_id", "linkrequest", ["caregiver_id"])
    stopped = op.create_table(
        "stoppedaddress",
        sa.Column("id", _ID, nullable=False),
        sa.Column("address_hash", sa.String(), nullable=False),
        sa.Column("cause", sa.String(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_stoppedaddress"),
        sa.UniqueConstraint("address_hash", name="uq_stoppedaddress_address_hash"),
    )
    turned_off = set()
    for name in ("patient", "caregiver"):
        table = sa.table(
            name, sa.column("phone"), sa.column("email"), sa.column("route_choices", sa.JSON())
        )
        for phone, email, choices in op.get_bind().execute(sa.select(table)):
            on_file = {"sms": phone, "mail": email}
            turned_off |= {on_file.get(channel) for channel in (choices or {}).get("off", ())}
    hashes = {hashlib.sha256(each.lower().encode()).hexdigest() for each in turned_off if each}
    op.bulk_insert(stopped, [{"address_hash": each, "cause": "do_not_use"} for each in hashes])


def _kept_forms() -> None:
    def reference(table: str, name: str, other: str, ondelete: str) -> sa.Column[int]:
        key = sa.ForeignKey(f"{other}.id", name=f"fk_{table}_{name}", ondelete=ondelete)
        return sa.Column(name, _ID, key, nullable=other != "clinician", index=True)

    def table(name: str, *columns: sa.schema.SchemaItem) -> None:
        op.create_table(
            name,
            sa.Column("id", _ID, nullable=False),
            sa.PrimaryKeyConstraint("id", name=f"pk_{name}"),
            reference(name, "clinician_id", "clinician", "CASCADE"),
            *columns,
            sa.Column("at", sa.DateTime(timezone=True), nullable=False),
        )

    table(
        "formtoken",
        sa.Column("token_hash", sa.String(), nullable=False),
        sa.UniqueConstraint("token_hash", name="uq_formtoken_token_hash"),
        reference("formtoken", "bedside_id", "conversation", "SET NULL"),
    )
    table(
        "keptform",
        reference("keptform", "patient_id", "patient", "CASCADE"),
        sa.Column("action", sa.String(), nullable=False),
        sa.Column("page", sa.String(), nullable=False),
        sa.Column("fields", sa.JSON(), nullable=False),
    )


def _merged_records() -> None:
    op.add_column("reply", sa.Column("handled_at", sa.DateTime(timezone=True)))
    op.add_column("share", sa.Column("covered_until", sa.DateTime(timezone=True)))
    op.create_table(
        "mergeddetail",
        sa.Column("id", _ID, nullable=False),
        sa.Column("patient_id", _ID, nullable=False),
        sa.Column("code", sa.String(), nullable=False),
        sa.Column("name", sa.String(), nullable=False),
        sa.Column("value", sa.String(), nullable=False),
        sa.ForeignKeyConstraint(
            ["patient_id"], ["patient.id"], name="fk_mergeddetail_patient_id", ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("id", name="pk_mergeddetail"),
        sqlite_autoincrement=True,
    )
    op.create_index("ix_mergeddetail_patient_id", "mergeddetail", ["patient_id"])


def _log_keys() -> None:
    op.add_column("logentry", sa.Column("form_key", sa.String()))


def _unplayable_recordings() -> None:
    op.add_column(
        "recording",
        sa.Column("is_playable", sa.Boolean(), nullable=False, server_default=sa.true()),
    )
    audio = sa.table("audio", sa.column("recording_id"), sa.column("content", sa.LargeBinary()))
    recording = sa.table("recording", sa.column("id"), sa.column("is_playable", sa.Boolean()))
    connection = op.get_bind()
    for number in connection.scalars(sa.select(audio.c.recording_id)).all():  # one sound at a time
        sound = sa.select(audio.c.content).where(audio.c.recording_id == number)
        if not is_playable(connection.execute(sound).scalar_one()):
            marked = sa.update(recording).where(recording.c.id == number).values(is_playable=False)
            connection.execute(marked)
