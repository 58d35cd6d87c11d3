"""Settings, from the environment or `.env`. Each is explained in `.env.example`."""

import datetime as dt
import re
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Annotated, Any, Literal
from zoneinfo import ZoneInfo

from babel.localtime import LOCALTZ
from pydantic import AfterValidator, BeforeValidator, Field, SecretStr, ValidationError
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict

from bot.env_file import check_env_file
from bot.errors import RefusedError
from bot.language import Language, detect_language

Region = Literal["CN", "HK", "TW", "SG", "MY", "US", "GB"]

# Those that an administrator can also set in the console. No secret or outside address is one.
CLINIC_SETTINGS = (
    *("clinic_name", "clinic_phone", "region", "crisis_lines", "emergency_number"),
    *("language", "timezone", "quiet_hours", "reminders"),
    *("alert_repeat_minutes", "alert_escalate_minutes", "read_soon_hours"),
    "message_escalate_hours",
)
_ZONES: dict[Region | None, str] = {
    "CN": "Asia/Shanghai",
    "HK": "Asia/Hong_Kong",
    "TW": "Asia/Taipei",
    "SG": "Asia/Singapore",
    "MY": "Asia/Kuala_Lumpur",
    "GB": "Europe/London",
}


def _root_url(url: str) -> str:
    """Return an http or https address without its final slash, or raise ValueError.

    The address may not have a query or a fragment.
    """
    if not re.fullmatch(r"https?://[^\s/?#]+[^\s?#]*", url):
        raise ValueError("must be an address that begins with http:// or https://")
    return url.rstrip("/")


def _hours(value: Any) -> Any:
    """Parse text such as 21:00-08:00 into a start and an end time, or raise ValueError.

    A value that is not text is returned unchanged.
    """
    if not isinstance(value, str):
        return value
    if not (found := re.fullmatch(r"\s*(\d\d?):(\d\d)\s*-\s*(\d\d?):(\d\d)\s*", value)):
        raise ValueError("must look like 21:00-08:00")
    hour, minute, end_hour, end_minute = map(int, found.groups())
    return dt.time(hour, minute), dt.time(end_hour, end_minute)


def _gateway(address: SecretStr) -> SecretStr:
    """Check that an Apprise address has `{to}` after its host, and return it."""
    if not re.fullmatch(r"\w+://(?:(?!\{to\})[^/?])*[/?].*\{to\}.*", address.get_secret_value()):
        raise ValueError(
            "must be an Apprise address with {to} where the recipient goes, after the host"
        )
    return address


def _pattern(pattern: str) -> str:
    """Check that a setting is a regular expression, and return it."""
    try:
        re.compile(pattern)
    except re.error as error:
        raise ValueError(f"must be a regular expression ({error})") from None
    return pattern


def _without_password(url: str) -> str:
    """Return the address if it is a plain one, and reject one with a name or password."""
    if not re.fullmatch(r"https?://(\[[\w:.]+\]|[\w.-]+)(:\d{1,5})?(/[!-~]*)?", url, re.ASCII):
        raise ValueError("must be a plain address, without a name or password")
    return url


def _bearer_token(token: SecretStr) -> SecretStr:
    """Check that a token is printable ASCII with no space, and return it."""
    if not re.fullmatch("[!-~]+", token.get_secret_value()):
        raise ValueError('must be the token alone, without "Bearer" or any space')
    return token


def _aes_key(key: SecretStr) -> SecretStr:
    """Check that a key has the form of WeChat's EncodingAESKey, and return it."""
    if not re.fullmatch("[A-Za-z0-9+/]{43}", key.get_secret_value()):
        raise ValueError("must be the 43 characters of the EncodingAESKey")
    return key


def _web_address(url: SecretStr) -> SecretStr:
    """Check that a secret is an http or https address, which may have a query, and return it."""
    _root_url(url.get_secret_value().partition("?")[0])
    return url


def _age_keys(keys: str) -> str:
    """Check a list of age public keys, and return them separated by spaces."""
    from pyrage import RecipientError, x25519

    found = keys.replace(",", " ").split()
    try:
        return " ".join(str(x25519.Recipient.from_str(key)) for key in found or [""])
    except RecipientError:
        raise ValueError("must be a public key from age-keygen, which begins with age1") from None


def _template_fields(value: Any) -> Any:
    """Parse text such as `thing1={title},time2={time}` into each WeChat field's template.

    Malformed text raises ValueError. A value that is not text is returned unchanged.
    """
    if not isinstance(value, str):
        return value
    field = r"\s*(\w+)\s*=((?:[^{}]|\{(?:title|clinic|date|time)\})+)"
    found = [re.fullmatch(field, each) for each in value.split(",")]
    if not all(found):
        raise ValueError("must look like thing1={title},thing2={clinic},time3={time}")
    return {each[1]: each[2].strip() for each in found if each}


TemplateFields = Annotated[dict[str, str], NoDecode, BeforeValidator(_template_fields)]
Gateway = Annotated[SecretStr, AfterValidator(_gateway)]
RootUrl = Annotated[str, AfterValidator(_root_url)]
Hours = Annotated[tuple[dt.time, dt.time], NoDecode, BeforeValidator(_hours)]


class Settings(BaseSettings):
    model_config = SettingsConfigDict(
        env_prefix="REHABOT_",
        env_file_encoding="utf-8-sig",
        env_ignore_empty=True,
        extra="ignore",
        validate_assignment=True,
    )

    telegram_bot_token: SecretStr | None = Field(None, validation_alias="telegram_bot_token")
    telegram_api_url: RootUrl = Field(
        "https://api.telegram.org", validation_alias="telegram_api_url"
    )
    database_url: SecretStr = Field(
        SecretStr("sqlite:///data/rehabot.db"), validation_alias="database_url"
    )

    host: str = "127.0.0.1"
    port: int = Field(8080, ge=1, le=65535)
    public_url: RootUrl | None = None
    language: Annotated[Language, BeforeValidator(detect_language)] = "en"
    timezone: ZoneInfo | None = None
    flows_dir: Path | None = None
    speech_dir: Path = Path("data/speech")
    clinic_name: str = Field("", max_length=80)
    clinic_phone: str = Field("", max_length=40)  # as patients are to read it

    region: Annotated[Region, BeforeValidator(str.upper)] | None = None
    crisis_lines: str | None = None
    emergency_number: str | None = None
    alert_repeat_minutes: float = Field(15, gt=0, le=1440)
    alert_escalate_minutes: float = Field(30, gt=0, le=1440)
    read_soon_hours: float = Field(4, gt=0, le=72)
    message_escalate_hours: float = Field(12, gt=0, le=168)

    tap_guard_ms: int = Field(700, ge=0, le=60_000)
    invitation_days: float = Field(7, gt=0, le=365)
    quiet_hours: Hours = (dt.time(21), dt.time(8))
    reminders: int = Field(2, ge=0, le=5)

    telegram_rate_limit: bool = True
    telegram_proxy: SecretStr | None = None
    telegram_webhook_secret: SecretStr | None = None

    sms_url: Gateway | None = None
    sms_success: Annotated[str, AfterValidator(_pattern)] | None = None
    mail_url: Gateway | None = None
    wecom_api_url: RootUrl = "https://qyapi.weixin.qq.com"
    dingtalk_api_url: RootUrl = "https://oapi.dingtalk.com"
    feishu_api_url: RootUrl | None = None  # for Lark too; each has its own host otherwise

    wechat_app_id: str | None = Field(None, pattern=r"^[\w-]+$")
    wechat_app_secret: SecretStr | None = None
    wechat_template_id: str | None = None
    wechat_template_fields: TemplateFields = {"thing1": "{title}", "time2": "{time}"}
    wechat_account_name: str = Field("", max_length=80)
    wechat_verify_file: Path | None = None
    wechat_callback_token: SecretStr | None = None
    wechat_aes_key: Annotated[SecretStr, AfterValidator(_aes_key)] | None = None
    wechat_api_url: RootUrl = "https://api.weixin.qq.com"
    wechat_oauth_url: RootUrl = "https://open.weixin.qq.com"

    fhir_url: Annotated[RootUrl, AfterValidator(_without_password)] | None = None
    fhir_token: Annotated[SecretStr, AfterValidator(_bearer_token)] | None = None

    console_idle_minutes: float = Field(30, gt=0, le=1440)
    metrics_token: SecretStr | None = None
    heartbeat_url: Annotated[SecretStr, AfterValidator(_web_address)] | None = None
    heartbeat_seconds: float = Field(60, ge=1, le=3600)

    backup_dir: Path | None = None
    backup_hours: float = Field(24, gt=0, le=744)
    backup_keep: int = Field(14, ge=1, le=10_000)
    backup_public_key: Annotated[str, AfterValidator(_age_keys)] | None = None

    @property
    def zone(self) -> dt.tzinfo:
        """The clinic's time zone: as set, else its region's, else the machine's."""
        if self.timezone is None and self.region in _ZONES:
            return ZoneInfo(_ZONES[self.region])
        return self.timezone or LOCALTZ

    @property
    def has_crisis_numbers(self) -> bool:
        """Whether a region, or else the clinic's own crisis and emergency numbers, are set."""
        return bool(self.region or (self.crisis_lines and self.emergency_number))

    @property
    def risk_folder(self) -> Path | None:
        """Return the folder for the clinic's own risk phrases, if it has a flows folder."""
        return self.flows_dir / "risk" if self.flows_dir else None

    def link(self, path: str) -> str:
        """Return the whole address of one of our pages."""
        return self.web_url + path

    @property
    def web_url(self) -> str:
        """Return the public address, or else one made from the host and the port."""
        host = "127.0.0.1" if self.host in ("0.0.0.0", "::") else self.host
        return self.public_url or f"http://{f'[{host}]' if ':' in host else host}:{self.port}"


def with_stored(given: Settings, stored: Mapping[str, str]) -> Settings:
    """Return the settings with those of the console filled in where the environment is silent.

    `stored` holds text, as `.env` would. A value that is not valid here, such as a time zone that
    this machine lacks, is passed over: otherwise the console could not open to correct it.
    """
    settings = given.model_copy()
    for name, text in stored.items():
        if name in CLINIC_SETTINGS and name not in given.model_fields_set:
            with suppress(ValidationError):
                setattr(settings, name, text)
    return settings


def upper_limit(name: str) -> int | None:
    """Return the highest value or the greatest length of a setting, if it has one."""
    for rule in Settings.model_fields[name].metadata:
        if limit := getattr(rule, "le", None) or getattr(rule, "max_length", None):
            return int(limit)
    return None


def load_settings() -> Settings:
    """Read the settings from the environment and `.env`, or raise `RefusedError`.

    The refusal names the wrong setting or line, and never quotes its value.
    """
    try:
        check_env_file(Path(".env"))
        return Settings(_env_file=".env")
    except ValidationError as error:
        # Pydantic's own message quotes the value, which may be a secret.
        first = error.errors()[0]
        name = str(first["loc"][0])
        prefix = "" if Settings.model_fields[name].validation_alias else "REHABOT_"
        cause = first["msg"].removeprefix("Value error, ")
        raise RefusedError(f"Setting {prefix}{name.upper()}: {cause}.") from None
    except UnicodeDecodeError:
        raise RefusedError("The file .env must be saved as UTF-8.") from None
