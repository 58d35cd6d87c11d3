"""What the console needs for follow-up."""

import sqlalchemy as sa
from alembic import op

from bot.store.search_key import search_key

revision = "0004"
down_revision = "0003"

_ID = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    _contacts()
    _replies_and_log()
    _entered_results()
    _table_choices()
    _cover()
    _search_keys()
    _pictures()
    _routes()
    _recordings()
    _wechat()
    _protocols_from_the_stroke()
    _sign_in_links()
    _second_factor()


def _pictures() -> None:
    for table in ("patient", "sitting"):
        column: sa.Column[bool] = sa.Column(
            "pictures", sa.Boolean(), nullable=False, server_default=sa.false()
        )
        op.add_column(table, column)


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
    op.create_index("ix_note_handled_at_escalated_at", "note", ["handled_at", "escalated_at"])
    op.execute("UPDATE note SET handled_at = CASE role WHEN 'clinician' THEN at ELSE seen_at END")


def _contacts() -> None:
    op.add_column("patient", sa.Column("stopped_by_death", sa.JSON()))
    for name in ("died_on", "born_on", "stroke_on"):
        op.add_column("patient", sa.Column(name, sa.Date()))
    for name in ("phone", "email", "sex", "communication"):
        op.add_column("patient", sa.Column(name, sa.String()))
    op.create_table(
        "formercode",
        sa.Column("id", _ID, nullable=False),
        sa.Column("patient_id", _ID, nullable=False),
        sa.Column("code", sa.String(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_formercode"),
        sa.ForeignKeyConstraint(
            ["patient_id"], ["patient.id"], name="fk_formercode_patient_id", ondelete="CASCADE"
        ),
        sa.UniqueConstraint("code", name="uq_formercode_code"),
    )
    op.create_index("ix_formercode_patient_id", "formercode", ["patient_id"])
    op.create_table(
        "caregiver",
        sa.Column("id", _ID, nullable=False),
        sa.Column("patient_id", _ID, nullable=False),
        sa.Column("name", sa.String(), nullable=False),
        sa.Column("relationship", sa.String(), nullable=False),
        sa.Column("phone", sa.String()),
        sa.Column("email", sa.String()),
        sa.Column("conversation_id", _ID),
        sa.PrimaryKeyConstraint("id", name="pk_caregiver"),
        sa.ForeignKeyConstraint(
            ["patient_id"], ["patient.id"], name="fk_caregiver_patient_id", ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["conversation_id"],
            ["conversation.id"],
            name="fk_caregiver_conversation_id",
            ondelete="SET NULL",
        ),
        sqlite_autoincrement=True,
    )
    op.create_index("ix_caregiver_patient_id", "caregiver", ["patient_id"])
    op.create_index("ix_caregiver_conversation_id", "caregiver", ["conversation_id"])
    with op.batch_alter_table("invitation") as invitation:
        invitation.add_column(sa.Column("caregiver_id", _ID))
        invitation.create_foreign_key(
            "fk_invitation_caregiver_id", "caregiver", ["caregiver_id"], ["id"], ondelete="CASCADE"
        )
    op.create_index("ix_invitation_caregiver_id", "invitation", ["caregiver_id"])


def _cover() -> None:
    with op.batch_alter_table("clinician", table_kwargs={"sqlite_autoincrement": True}) as table:
        table.add_column(sa.Column("back_at", sa.DateTime(timezone=True)))
        table.add_column(
            sa.Column("cover_id", sa.BigInteger().with_variant(sa.Integer(), "sqlite"))
        )
        table.create_foreign_key(
            "fk_clinician_cover_id", "clinician", ["cover_id"], ["id"], ondelete="SET NULL"
        )
    op.create_index("ix_clinician_back_at", "clinician", ["back_at"])


def _search_keys() -> None:
    op.add_column(
        "patient", sa.Column("search_key", sa.String(), nullable=False, server_default="")
    )
    database = op.get_bind()
    rows = database.execute(sa.text("SELECT id, name, code FROM patient"))
    if keys := [{"id": number, "key": search_key(name, code)} for number, name, code in rows]:
        database.execute(sa.text("UPDATE patient SET search_key = :key WHERE id = :id"), keys)


def _table_choices() -> None:
    op.create_table(
        "tablechoices",
        sa.Column("key", sa.String(), nullable=False),
        sa.Column("choices", sa.JSON(), nullable=False),
        sa.PrimaryKeyConstraint("key", name="pk_tablechoices"),
    )


def _wechat() -> None:
    for name in ("agreed_at", "declined_at"):
        op.add_column("address", sa.Column(name, sa.DateTime(timezone=True)))
    op.create_table(
        "wechatvisit",
        sa.Column("id", _ID, nullable=False),
        sa.Column("token_hash", sa.String(), nullable=False),
        sa.Column("state_hash", sa.String()),
        sa.Column("began_at", sa.DateTime(timezone=True), nullable=False, index=True),
        sa.Column("is_retry", sa.Boolean(), nullable=False),
        sa.Column("openid", sa.String()),
        sa.Column("is_just_back", sa.Boolean(), nullable=False),
        sa.Column("was_asked", sa.Boolean(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_wechatvisit"),
        sa.UniqueConstraint("token_hash", name="uq_wechatvisit_token_hash"),
    )
    op.create_table(
        "wechatreceipt",
        sa.Column("id", _ID, nullable=False),
        sa.Column("key_hash", sa.String(), nullable=False),
        sa.Column("reply", sa.String(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_wechatreceipt"),
        sa.UniqueConstraint("key_hash", name="uq_wechatreceipt_key_hash"),
    )


def _recordings() -> None:
    op.create_table(
        "recording",
        sa.Column("id", _ID, nullable=False),
        sa.Column("note_id", _ID, nullable=False, index=True),
        sa.Column("channel", sa.String(), nullable=False),
        sa.Column("screen", sa.Integer()),
        sa.Column("source", sa.String()),
        sa.Column("status", sa.String(), nullable=False),
        sa.Column("transcript", sa.String()),
        sa.Column("attempts", sa.Integer(), nullable=False),
        sa.Column("due_at", sa.DateTime(timezone=True), index=True),
        sa.PrimaryKeyConstraint("id", name="pk_recording"),
        sa.ForeignKeyConstraint(
            ["note_id"], ["note.id"], name="fk_recording_note_id", ondelete="CASCADE"
        ),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "audio",
        sa.Column("id", _ID, nullable=False),
        sa.Column("recording_id", _ID, nullable=False, index=True),
        sa.Column("content", sa.LargeBinary(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_audio"),
        sa.ForeignKeyConstraint(
            ["recording_id"], ["recording.id"], name="fk_audio_recording_id", ondelete="CASCADE"
        ),
    )


def _routes() -> None:
    for table in ("patient", "caregiver", "conversation"):
        op.add_column(table, sa.Column("route_choices", sa.JSON()))
    for table, name in (
        ("clinician", "phone"),
        ("invitation", "sent_to"),
        ("assignment", "routes"),
    ):
        op.add_column(table, sa.Column(name, sa.String()))
    op.add_column("patient", sa.Column("pass_on_at", sa.DateTime(timezone=True)))
    op.create_index("ix_patient_pass_on_at", "patient", ["pass_on_at"])
    owners = (
        sa.Column(
            f"{other}_id",
            _ID,
            sa.ForeignKey(f"{other}.id", name=f"fk_prompt_{other}_id", ondelete="CASCADE"),
            nullable=other != "patient",
            index=True,
        )
        for other in ("patient", "conversation", "caregiver")
    )
    op.create_table(
        "prompt",
        sa.Column("id", _ID, nullable=False),
        *owners,
        sa.Column("channel", sa.String(), nullable=False),
        sa.Column("news", sa.String(), nullable=False),
        sa.Column("at", sa.DateTime(timezone=True), nullable=False, index=True),
        sa.Column("has_failed", sa.Boolean(), nullable=False),
        sa.PrimaryKeyConstraint("id", name="pk_prompt"),
        sqlite_autoincrement=True,
    )


def _sign_in_links() -> None:
    def table(name: str, owners: dict[str, bool], *columns: sa.schema.SchemaItem) -> None:
        keys = (
            sa.Column(
                f"{other}_id",
                _ID,
                sa.ForeignKey(f"{other}.id", name=f"fk_{name}_{other}_id", ondelete="CASCADE"),
                nullable=not is_required,
                index=True,
            )
            for other, is_required in owners.items()
        )
        own_key = (
            sa.Column("id", _ID, nullable=False),
            sa.PrimaryKeyConstraint("id", name=f"pk_{name}"),
        )
        op.create_table(name, *own_key, *keys, *columns)

    time = sa.DateTime(timezone=True)
    op.add_column("websession", sa.Column("only_chats", sa.JSON()))
    table(
        "signinlink",
        {"conversation": True},
        sa.Column("code_hash", sa.String(), nullable=False),
        sa.Column("address_hash", sa.String()),
        sa.Column("expires_at", time, nullable=False, index=True),
        sa.UniqueConstraint("code_hash", name="uq_signinlink_code_hash"),
    )
    table(
        "wrongbirthdate",
        {"patient": True},
        sa.Column("key_hash", sa.String(), nullable=False),
        sa.Column("at", time, nullable=False),
    )
    table(
        "linkrequest",
        {"patient": True, "conversation": False},
        sa.Column("role", sa.String(), nullable=False),
        sa.Column("cause", sa.String(), nullable=False),
        sa.Column("at", time, nullable=False),
    )


def _protocols_from_the_stroke() -> None:
    op.add_column("schedule", sa.Column("counts_from", sa.String()))


def _second_factor() -> None:
    def table(name: str, *columns: sa.schema.SchemaItem) -> None:
        owner = sa.ForeignKey("clinician.id", name=f"fk_{name}_clinician_id", ondelete="CASCADE")
        op.create_table(
            name,
            sa.Column("id", _ID, nullable=False),
            sa.PrimaryKeyConstraint("id", name=f"pk_{name}"),
            sa.Column("clinician_id", _ID, owner, nullable=False, index=True),
            *columns,
        )

    time = sa.DateTime(timezone=True)
    source = sa.Column("source", sa.String(), nullable=False, server_default="")
    op.add_column("signinattempt", source)
    table(
        "secondfactor",
        sa.Column("secret", sa.String(), nullable=False),
        sa.Column("last_step", sa.Integer(), nullable=False),
        sa.Column("recovery_hashes", sa.JSON(), nullable=False),
    )
    table(
        "knownbrowser",
        sa.Column("token_hash", sa.String(), nullable=False),
        sa.Column("signed_in_at", time, nullable=False),
        sa.Column("remembered_until", time),
    )
