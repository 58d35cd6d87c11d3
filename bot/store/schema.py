"""The whole schema, for migrations, backups and moves."""

from sqlmodel import SQLModel

from bot.store import access, kept_forms, people, queues, records, wechat  # noqa: F401

metadata = SQLModel.metadata
