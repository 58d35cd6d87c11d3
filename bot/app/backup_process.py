"""Makes one scheduled backup. The job comes on standard input, since it may hold a password."""

import json
import signal
import sys
from pathlib import Path

from sqlalchemy.exc import DBAPIError

from bot.errors import RefusedError
from bot.store.backups import back_up
from bot.store.database import database_cause, open_database


def main() -> None:
    """Make the backup that standard input describes, or print the cause and exit with 1."""
    signal.signal(signal.SIGTERM, lambda _number, _frame: sys.exit(1))  # so the draft is removed
    address, path, public_key = json.load(sys.stdin)
    try:
        back_up(open_database(address), Path(path), lambda _table, _rows: None, public_key)
    except (RefusedError, OSError, DBAPIError) as error:
        sys.stdout.write(database_cause(error) if isinstance(error, DBAPIError) else str(error))
        sys.exit(1)


if __name__ == "__main__":
    main()
