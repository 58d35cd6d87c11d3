"""The least that a web questionnaire could do: FastAPI commits one row, and redirects.

Run by the benchmark as: python -m tools.bench.bare_page DATABASE_FILE PORT
"""

import sys
from typing import Annotated

import uvicorn
from fastapi import FastAPI, Form
from fastapi.responses import HTMLResponse, RedirectResponse
from sqlalchemy import event
from sqlmodel import Field, Session, SQLModel, create_engine

PAGE = '<form method="post" action="/chat/1"><button name="tap" value="1:1:a:0">0</button></form>'


def main(path, port):
    class Tap(SQLModel, table=True):
        id: int | None = Field(default=None, primary_key=True)
        data: str

    # One connection, or writers would spend their time retrying, and some would fail.
    engine, app = create_engine(f"sqlite:///{path}", pool_size=1, max_overflow=0), FastAPI()

    @event.listens_for(engine, "connect")
    def as_durable_as_rehabot(connection, _record):
        connection.executescript("PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL")

    @app.post("/chat/1")
    def answer(tap: Annotated[str, Form()]):
        with Session(engine) as session, session.begin():
            session.add(Tap(data=tap))
        return RedirectResponse("/chat/1", 303)

    @app.get("/chat/1")
    def page():
        return HTMLResponse(PAGE)

    SQLModel.metadata.create_all(engine)
    uvicorn.run(app, port=int(port), log_level="error")


if __name__ == "__main__":
    main(*sys.argv[1:])
