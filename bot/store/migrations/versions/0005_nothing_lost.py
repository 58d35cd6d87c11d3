"""Stopped addresses, kept forms, the details of merged records, and unplayable recordings."""

import hashlib
import uuid
from collections import defaultdict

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
    _alert_quotes()
    _chat_line_parts()


def _chat_line_parts() -> None:
    op.add_column("chatline", sa.Column("answer", sa.String()))
    op.add_column("chatline", sa.Column("numbers", sa.JSON()))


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


def _alert_quotes() -> None:
    op.add_column("note", sa.Column("message_key", sa.String()))
    quote = op.create_table(
        "alertquote",
        sa.Column("id", _ID, nullable=False),
        sa.Column("alert_id", _ID, nullable=False),
        sa.Column("message_key", sa.String(), nullable=False),
        sa.ForeignKeyConstraint(
            ["alert_id"], ["alert.id"], name="fk_alertquote_alert_id", ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("id", name="pk_alertquote"),
    )
    op.create_index("ix_alertquote_alert_id", "alertquote", ["alert_id"])
    op.bulk_insert(quote, _match_alerts_to_messages())


def _match_alerts_to_messages() -> list[dict[str, object]]:
    """Give a key to each note that an alert quotes, and return the rows of `alertquote`.

    Releases took a note as quoted if its whole text stood as lines among the alert's words.
    """
    alert = sa.table("alert", *map(sa.column, ("id", "patient_id", "raised_at", "words")))
    note = sa.table("note", *map(sa.column, ("id", "patient_id", "at", "text", "message_key")))
    connection = op.get_bind()
    keys: dict[object, str] = defaultdict(lambda: uuid.uuid4().hex)
    quotes: list[dict[str, object]] = []
    with_words = connection.execute(sa.select(alert).where(alert.c.words != "")).all()
    for alert_id, patient_id, raised_at, words in with_words:
        since = sa.select(note.c.id, note.c.text).where(
            note.c.patient_id == patient_id, note.c.at >= raised_at, note.c.text != ""
        )
        unmatched = set(words.splitlines())
        found = []
        for note_id, text in connection.execute(since).all():
            if f"\n{text}\n" in f"\n{words}\n":
                is_it = note.c.id == note_id
                connection.execute(sa.update(note).where(is_it).values(message_key=keys[note_id]))
                found.append(keys[note_id])
                unmatched -= set(text.splitlines())
        # Words that left no note share a key between the alerts that they raised together.
        found += [keys[patient_id, raised_at, line] for line in unmatched]
        quotes += [{"alert_id": alert_id, "message_key": key} for key in found]
    return quotes
