"""What every table shares."""

from typing import Any

from sqlalchemy import BigInteger, Integer, String
from sqlmodel import Field, SQLModel

# SQLite can only alter constraints that have names.
SQLModel.metadata.naming_convention = {
    "ix": "ix_%(table_name)s_%(column_0_N_name)s",
    "uq": "uq_%(table_name)s_%(column_0_N_name)s",
    "fk": "fk_%(table_name)s_%(column_0_name)s",
    "pk": "pk_%(table_name)s",
}
BIG_ID: Any = BigInteger().with_variant(Integer, "sqlite")
# Ids stand in buttons and links, so SQLite must not hand out a deleted row's id again.
NEVER_REUSE_IDS = {"sqlite_autoincrement": True}


class Row(SQLModel):
    # Typed as it is once flushed, which `Work.add` does at once.
    id: int = Field(default=None, primary_key=True, sa_type=BIG_ID)


def owned_by(table: str) -> Any:
    """Return a foreign key field whose row is deleted when the row in `table` is deleted."""
    key = f"{table}.id"
    return Field(default=None, foreign_key=key, ondelete="CASCADE", index=True, sa_type=BIG_ID)


def refers_to(table: str, *, index: bool = True) -> Any:
    """Return a foreign key field that is set to NULL when the row in `table` is deleted."""
    key = f"{table}.id"
    return Field(default=None, foreign_key=key, ondelete="SET NULL", index=index, sa_type=BIG_ID)


def word(default: Any = ...) -> Any:
    """Return a plain string field, for an attribute whose type is a `Literal` of a few words."""
    return Field(default=default, sa_type=String)
