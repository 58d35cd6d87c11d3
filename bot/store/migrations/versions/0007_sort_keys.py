"""Keys that sort patients by name and by ID, and search keys with every reading of a name."""

import sqlalchemy as sa
from alembic import op

from bot.store.search_key import search_key, sort_key

revision = "0007"
down_revision = "0006"

_SORTED_BY_BYTES = sa.String().with_variant(sa.String(collation="C"), "postgresql")
_RENEW = sa.text(
    "UPDATE patient SET search_key = :search, name_key = :name, code_key = :code WHERE id = :id"
)


def upgrade() -> None:
    for name in ("name_key", "code_key"):
        column = sa.Column(name, _SORTED_BY_BYTES, nullable=False, server_default="")
        op.add_column("patient", column)
    database = op.get_bind()
    keys = [
        {
            "id": number,
            "search": search_key(name, code),
            "name": sort_key(name or code),
            "code": sort_key(code),
        }
        for number, name, code in database.execute(sa.text("SELECT id, name, code FROM patient"))
    ]
    if keys:
        database.execute(_RENEW, keys)
