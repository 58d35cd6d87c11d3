"""Stays, the clinic's own fields, observers, and what outcomes need of sittings and schedules."""

import datetime as dt

import sqlalchemy as sa
from alembic import op

revision = "0008"
down_revision = "0007"

_ID = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    _stays()
    _fields()
    _sittings()
    _finished_schedules()
    _plans()
    op.add_column(
        "clinician",
        sa.Column("is_observer", sa.Boolean(), nullable=False, server_default=sa.false()),
    )


def _key(table: str) -> list[sa.schema.SchemaItem]:
    return [sa.Column("id", _ID, nullable=False), sa.PrimaryKeyConstraint("id", name=f"pk_{table}")]


def _owner(table: str, name: str, other: str) -> sa.Column[int]:
    key = sa.ForeignKey(f"{other}.id", name=f"fk_{table}_{name}", ondelete="CASCADE")
    return sa.Column(name, _ID, key, nullable=False, index=True)


def _stays() -> None:
    op.create_table(
        "stay",
        *_key("stay"),
        _owner("stay", "patient_id", "patient"),
        sa.Column("admitted_on", sa.Date()),
        sa.Column("discharged_on", sa.Date()),
        sa.Column("ward", sa.String(), nullable=False),
        sqlite_autoincrement=True,
    )
    op.execute(
        "INSERT INTO stay (patient_id, discharged_on, ward) "
        "SELECT id, home_since, '' FROM patient WHERE home_since IS NOT NULL ORDER BY id"
    )


def _fields() -> None:
    op.create_table(
        "clinicfield",
        *_key("clinicfield"),
        sa.Column("name", sa.String(), nullable=False),
        sa.Column("is_safe", sa.Boolean(), nullable=False),
        sa.UniqueConstraint("name", name="uq_clinicfield_name"),
        sqlite_autoincrement=True,
    )
    op.create_table(
        "fieldvalue",
        *_key("fieldvalue"),
        _owner("fieldvalue", "patient_id", "patient"),
        _owner("fieldvalue", "field_id", "clinicfield"),
        sa.Column("value", sa.String(), nullable=False),
        sa.UniqueConstraint("patient_id", "field_id", name="uq_fieldvalue_patient_id_field_id"),
    )


def _sittings() -> None:
    op.add_column("sitting", sa.Column("time_point", sa.String()))
    op.add_column("sitting", sa.Column("rater", sa.String()))
    key = sa.ForeignKey("sitting.id", name="fk_sittingscores_sitting_id", ondelete="CASCADE")
    op.create_table(
        "sittingscores",
        sa.Column("sitting_id", _ID, key, nullable=False, autoincrement=False),
        sa.PrimaryKeyConstraint("sitting_id", name="pk_sittingscores"),
        sa.Column("answers", sa.Integer(), nullable=False),
        sa.Column("scores", sa.JSON(), nullable=False),
        sa.Column("rated", sa.JSON(), nullable=False),
    )


def _plans() -> None:
    """Add what fulfils a request, and mark the runs of a protocol that were replaced."""
    op.add_column("assignment", sa.Column("fulfilled", sa.JSON()))
    op.add_column("assignment", sa.Column("settle_at", sa.DateTime(timezone=True)))
    op.create_index("ix_assignment_settle_at", "assignment", ["settle_at"])
    op.add_column("assignment", sa.Column("after_sitting", _ID))
    op.add_column(
        "schedule",
        sa.Column("is_replaced", sa.Boolean(), nullable=False, server_default=sa.false()),
    )
    op.execute(
        "UPDATE schedule SET is_replaced = TRUE WHERE next_at IS NULL AND EXISTS ("
        "SELECT 1 FROM schedule AS later WHERE later.patient_id = schedule.patient_id "
        "AND later.protocol = schedule.protocol AND later.id > schedule.id)"
    )


def _finished_schedules() -> None:
    """Move `next_on` past the last request of each ended schedule, where it used to stay behind."""
    connection = op.get_bind()
    due_at = sa.column("due_at", sa.DateTime(timezone=True))
    request = sa.table("assignment", sa.column("schedule_id"), due_at)
    next_on = sa.column("next_on", sa.Date())
    schedule = sa.table("schedule", sa.column("id"), next_on, sa.column("next_at"))
    last = sa.select(schedule.c.id, next_on, sa.func.max(due_at)).group_by(schedule.c.id, next_on)
    last = last.where(request.c.schedule_id == schedule.c.id, schedule.c.next_at.is_(None))
    for number, day, asked_at in connection.execute(last).all():
        # The request's day in UTC may be the day before the patient's own.
        if asked_at.date() + dt.timedelta(days=1) >= day:
            after = max(day, asked_at.date()) + dt.timedelta(days=1)
            connection.execute(
                schedule.update().where(schedule.c.id == number).values(next_on=after)
            )
