"""Signing in and out, creating the first administrator, and setting a password from a link."""

import re

from fastapi import APIRouter, Response

from bot.channels.web.access import Anyone, Device
from bot.channels.web.visit import Visit, redirect
from bot.clinic.accounts import passwords, practice, sessions

router = APIRouter(prefix="/console")


def _enter(visit: Visit, token: str) -> Response:
    with visit.work() as work:
        if earlier := sessions.find_session(work, "console", visit.token("console")):
            sessions.end_session(work, earlier)
    wanted = visit.request.query_params.get("next", "")
    path = wanted if re.fullmatch(r"/console(/[a-z0-9-]+)+", wanted) else "/console"
    return visit.keep_token(redirect(path), "console", token)


@router.get("/sign-in")
def sign_in_page(visit: Anyone) -> Response:
    with visit.work(read_only=True) as work:
        is_set_up, example = passwords.has_administrator(work), practice.credentials(work)
    status = 429 if isinstance(visit.refusal, passwords.ThrottledError) else 200
    return visit.page("console/sign_in", status, is_set_up=is_set_up, example=example)


@router.post("/sign-in")
def sign_in(visit: Anyone) -> Response:
    with visit.attempt():
        token = passwords.sign_in(visit.clinic, visit.text("handle"), visit.text("password"))
        return _enter(visit, token)
    return sign_in_page(visit)


@router.post("/sign-out")
def sign_out(visit: Device) -> Response:
    with visit.work() as work:
        sessions.end_session(work, visit.own_session(work))
    return visit.keep_token(redirect("/console/sign-in"), "console", "")


@router.get("/setup/{code}")
def setup_page(visit: Anyone, code: str) -> Response:
    with visit.work() as work:
        passwords.check_setup_link(work, code)
    return visit.page("console/setup")


@router.post("/setup/{code}")
def set_up(visit: Anyone, code: str) -> Response:
    handle, name, password = map(visit.text, ("handle", "name", "password"))
    with visit.attempt():
        token = passwords.create_administrator(
            visit.clinic, code, handle, name, visit.language(), password
        )
        return _enter(visit, token)
    return setup_page(visit, code)


@router.get("/password/{code}")
def password_page(visit: Anyone, code: str) -> Response:
    with visit.work() as work:
        holder = passwords.holder_of_link(work, code)
    return visit.page("console/password", holder=holder)


@router.post("/password/{code}")
def set_password(visit: Anyone, code: str) -> Response:
    with visit.attempt():
        return _enter(
            visit, passwords.use_password_link(visit.clinic, code, visit.text("password"))
        )
    return password_page(visit, code)
