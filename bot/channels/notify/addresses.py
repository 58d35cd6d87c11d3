"""What a notification address may be, and who may set it. No refusal quotes one: it is a secret."""

import re
from urllib.parse import quote

from bot.errors import RefusedError
from bot.language import N_
from bot.settings import Settings

# Apprise's schemes for the server's own log, screen, lamp and printer.
_OWN_MACHINE = re.compile(
    r"\s*(r?syslog|dbus|kde|qt|glib|gio|gnome|macosx|windows|blink1|cups|ipps?):", re.I
)
NO_PERSON = N_("the address is a log or a device, and reaches no person")
_NAMES = {
    "wecombot": N_("WeCom"),
    "dingtalk": N_("DingTalk"),
    "feishu": N_("Feishu"),
    "lark": "Lark",
    "slack": "Slack",
}
# No apostrophe, and only letters in the ending: Apprise would cut the address there.
_EMAIL = re.compile(r"\w[\w.+-]{0,63}@(?=.{1,189}$)([a-z0-9-]+\.)+[a-z]{2,}", re.A | re.I)
_KEY = r"([\w-]{1,200})"
# A service's host is fixed, and only keys are taken from what was typed: no option survives that
# could name another host, a header or a file.
_SERVICES = {
    rf"https://qyapi\.weixin\.qq\.com/cgi-bin/webhook/send\?key={_KEY}": "wecombot://{0}",
    rf"wecombot://{_KEY}": "wecombot://{0}",
    rf"https://oapi\.dingtalk\.com/robot/send\?access_token={_KEY}": "dingtalk://{0}",
    rf"https://oapi\.dingtalk\.com/robot/send\?access_token={_KEY}(?:&secret=| +)(SEC\w+)": (
        "dingtalk://{1}@{0}"
    ),
    r"dingtalk://((?:\w+@)?\w+(?:/\d{11,14})*)": "dingtalk://{0}",
    rf"https://open\.feishu\.cn/open-apis/bot/v2/hook/{_KEY}": "feishu://{0}",
    rf"feishu://{_KEY}": "feishu://{0}",
    rf"https://open\.larksuite\.com/open-apis/bot/v2/hook/{_KEY}": "lark://{0}",
    rf"lark://{_KEY}": "lark://{0}",
    r"(?:https://hooks\.slack\.com/services/|slack://)(\w+/\w+/\w+)": "slack://{0}",
}


def is_email(address: str) -> bool:
    """Return whether this is a plain e-mail address, to be sent through REHABOT_MAIL_URL."""
    return _EMAIL.fullmatch(address) is not None


def reaches_a_person(address: str | None, settings: Settings | None = None) -> bool:
    """Return whether a person could read what is sent to a notification address.

    It is false for no address, for the server's own log or devices and, if `settings` is given, for
    e-mail when there is no mail gateway.
    """
    if not address:
        return False
    if is_email(address):
        return settings is None or settings.mail_url is not None
    return not _OWN_MACHINE.match(address)


def named_service(address: str) -> str | None:
    """Return the Apprise address for a group robot's webhook or short form, or else None."""
    for pattern, form in _SERVICES.items():
        if found := re.fullmatch(f"{pattern}/?", address, re.A | re.I):
            return form.format(*found.groups())
    return None


def service_name(address: str) -> str:
    """Return the name of an address's service, which is all that may be shown of it."""
    scheme = (named_service(address) or address).partition(":")[0].lower()
    if is_email(address) or scheme.startswith("mailto"):
        return N_("E-mail")
    return _NAMES.get(scheme) or re.sub(r"\W", "", scheme)[:12] + "://…"


def for_apprise(address: str, settings: Settings) -> str:
    """Return the mail gateway's URL for an e-mail address, and any other address unchanged.

    An e-mail address is refused if the clinic has no mail gateway.
    """
    if not is_email(address):
        return address
    if settings.mail_url is None:
        raise RefusedError(
            N_("This clinic cannot send e-mail yet. Ask whoever runs it to set REHABOT_MAIL_URL.")
        )
    return settings.mail_url.get_secret_value().replace("{to}", quote(address, safe=""))


def from_console(typed: str) -> str:
    """Return a typed e-mail or robot address in the form to store, and refuse any other kind.

    The server calls whatever an address names, so any other kind is the operator's to set.
    """
    address = typed.strip()
    if found := (address if is_email(address) else named_service(address)):
        return found
    raise RefusedError(
        N_(
            "Give an e-mail address, or the webhook address of a WeCom, DingTalk, Feishu, Lark or "
            "Slack robot. Only whoever runs the server can set any other kind."
        )
    )


_MAX_ADDRESS = 2000


def checked_address(address: str, settings: Settings | None = None) -> str:
    """Return an e-mail, robot or Apprise address in the form to store, or refuse it.

    A refusal does not quote it: it holds a password.
    """
    import apprise

    address = address.strip()
    if is_email(address):
        if settings:
            for_apprise(address, settings)  # refuses if there is no gateway
        return address
    address = named_service(address) or address
    is_one_line = len(address) <= _MAX_ADDRESS and address.isprintable()
    try:
        is_understood = is_one_line and apprise.Apprise.instantiate(address) is not None
    except (ValueError, TypeError):  # some of its services' parsers raise instead of declining
        is_understood = False
    if not is_understood:
        raise RefusedError(
            N_("That is not an Apprise address. One looks like mailtos://user:password@example.org")
        )
    return address
