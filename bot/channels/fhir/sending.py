"""Sends an export Bundle by Bundle. What is refused is named, and holds up nothing unrelated."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from bot.channels.fhir import server
from bot.errors import RefusedError
from bot.reports.export.fhir import address
from bot.reports.export.fhir_parts import Group, bundle_of

_ABOUT_CONTENT = (400, 403, 410, 412, 413, 422)
_IN_ERROR = "entered-in-error"


@dataclass
class Sending:
    """One run of sending to a FHIR server, with what it has accepted and refused."""

    to: server.Server
    accepted: int = 0
    refused: set[str] = field(default_factory=set)  # and those unsent for referring to them

    def send(self, part: list[Group]) -> None:
        """Send these groups as one Bundle, and record what is accepted or refused.

        Groups that refer to something refused are left out. A Bundle refused for its content is
        halved and resent until the cause stands alone. Any other failure raises RefusedError.
        """
        part = [group for group in part if not self._is_held_back(group)]
        if not part:
            return
        reply = self.to.post(bundle_of(part))
        cause = self.to.cause(reply.status, reply.body)
        if 200 <= reply.status < 300:
            self._read(part, reply)
        elif reply.status not in _ABOUT_CONTENT or self._is_forbidden(part, reply):
            setting = "REHABOT_FHIR_TOKEN" if reply.status in (401, 403) else "its address"
            raise RefusedError(
                "{host} answered {cause}. Check {setting}.",
                host=self.to.host,
                cause=cause.rstrip("."),
                setting=setting,
            )
        elif len(part) == 1:
            self._refuse(part[0], "Refused", cause)
        else:
            self.send(part[: len(part) // 2])
            self.send(part[len(part) // 2 :])

    def marked_in_error(self, addresses: list[str]) -> Group:
        """Fetch the resources at these addresses, and return copies with status entered-in-error.

        Nothing is written to the server. Those that are absent or already marked are left out, and
        one that cannot be read is reported and recorded as refused.
        """
        found = []
        for name in addresses:
            reply = self.to.get(name)
            if reply.status == 200 and name.endswith(f"/{reply.body.get('id')}"):
                if reply.body.get("status") != _IN_ERROR:
                    found.append(reply.body | {"status": _IN_ERROR})
            elif reply.status not in (404, 410):
                self.refused.add(name)
                cause = self.to.cause(reply.status, reply.body)
                self.to.tell(f"Could not read {name}, which was entered in error: {cause}")
        return found

    def _is_forbidden(self, part: list[Group], reply: server.Reply) -> bool:
        """Return whether this is a 403 to one group, with none accepted yet: likely a bad token."""
        return reply.status == 403 and len(part) == 1 and not self.accepted

    def _read(self, part: list[Group], reply: server.Reply) -> None:
        """Count each entry of a successful reply as accepted, or record and report it as refused.

        A server without transactions answers 200, and refuses entry by entry. Raises RefusedError
        if the reply lacks one entry for each resource sent.
        """
        sent = [each for group in part for each in group]
        entries = reply.body.get("entry")
        if not isinstance(entries, list) or len(entries) != len(sent):
            raise RefusedError(
                "{host} did not answer as a FHIR server does. Check its address.", host=self.to.host
            )
        for resource, entry in zip(sent, entries, strict=True):
            status = str(server.field(entry, "response", "status"))
            if status.startswith("2"):
                self.accepted += 1
            else:
                outcome = server.field(entry, "response", "outcome")
                self._refuse([resource], "Refused", self.to.cause(status, outcome))

    def _is_held_back(self, group: Group) -> bool:
        """Return whether a group refers to a refused resource, and if so record it as refused too.

        Such a group is reported as not sent.
        """
        missing = next((r for r in _references(group) if r in self.refused), None)
        if missing:
            self._refuse(group, "Not sent", f"it refers to {missing}")
        return bool(missing)

    def _refuse(self, group: Group, verdict: str, cause: str) -> None:
        """Record a group's resources as refused, and report them with the cause."""
        names = [address(resource) for resource in group]
        self.refused.update(names)
        self.to.tell(f"{verdict} {', '.join(names)}: {cause}")


def _references(value: object) -> Iterator[str]:
    """Yield the target of every FHIR reference in a JSON value, however deep."""
    if isinstance(value, dict):
        yield from [value["reference"]] if "reference" in value else _references([*value.values()])
    elif isinstance(value, list):
        for each in value:
            yield from _references(each)
