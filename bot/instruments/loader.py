"""Reads flow files, and refuses a malformed one by file, line and place."""

import logging
import re
from collections.abc import Iterable
from copy import copy
from pathlib import Path
from typing import Any, TypeVar

import yaml
from pydantic import BaseModel, ValidationError

from bot.errors import RefusedError
from bot.instruments.model import Battery, Flow, Instrument, Place, PlacedError
from bot.resources import FLOWS

log = logging.getLogger(__name__)

MAX_BYTES = 1_000_000
MAX_DEPTH = 40
MAX_NODES = 200_000
_Model = TypeVar("_Model", bound=BaseModel)


class _Loader(getattr(yaml, "CSafeLoader", yaml.SafeLoader)):  # type: ignore[misc]
    """Leaves each value as written, for the model to convert: YAML would make `No` false."""


for _tag in ("bool", "int", "float", "timestamp", "value"):
    _Loader.add_constructor(f"tag:yaml.org,2002:{_tag}", _Loader.construct_scalar)


class YamlFile:
    """A YAML mapping that can say on which line a mistake stands."""

    def __init__(self, path: Path) -> None:
        """Read the file into `data`. Refuse bad YAML, a repeated key or too large a file."""
        self.path = path
        self._keys: set[str] = set()
        text = self._read()
        try:
            self._refuse_too_deep_or_large(text)
            loader = _Loader(text)
            self._root = loader.get_single_node()
            if not isinstance(self._root, yaml.MappingNode):
                raise self._at_line(1, "expected fields such as 'id: ...'")
            self._refuse_repeated_keys(self._root, set())
            self.data: dict[str, Any] = loader.construct_document(self._root)
        except yaml.MarkedYAMLError as error:
            line = error.problem_mark.line + 1 if error.problem_mark else 1
            raise self._at_line(line, _explain_syntax(error)) from None
        except yaml.YAMLError as error:
            raise RefusedError(f"{path}: {str(error).splitlines()[0]}") from None

    def parse(self, model: type[_Model]) -> _Model:
        """Validate the file as this model, and refuse it with the line of the first mistake."""
        # `shared` only holds YAML anchors for the rest of the file.
        fields = {key: value for key, value in self.data.items() if key != "shared"}
        try:
            return model.model_validate(fields, context=self._keys)
        except ValidationError as error:
            # A misspelt field is also a missing one; the misspelling is the cause.
            first = min(error.errors(), key=lambda each: each["type"] != "extra_forbidden")
            place = first["loc"]
            cause = first["msg"].removeprefix("Value error, ")
            raised = first.get("ctx", {}).get("error")
            if isinstance(raised, PlacedError):
                place += raised.place
            if first["type"] == "extra_forbidden":
                split = first["input"] is None  # what is left of text that a comma cut in two
                cause = "unknown field" + ("; put text with a comma in quotes" if split else "")
            raise self.refusal(place, _CAUSES.get(first["type"], cause)) from None

    def refusal(self, place: Place, cause: str) -> RefusedError:
        """Return a refusal that names the file, and the line and field at this place."""
        name = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in place)
        where = " ".join(name.removeprefix(".").split()) or "top level"
        return RefusedError(f"{self.path}, line {self._line(place)}, {where}: {cause}")

    def _at_line(self, line: int, cause: str) -> RefusedError:
        """Return a refusal that names the file and this line."""
        return RefusedError(f"{self.path}, line {line}: {cause}")

    def _read(self) -> str:
        """Return the file's text, or refuse it if it is unreadable, too large or not Unicode."""
        try:
            with self.path.open("rb") as file:
                raw = file.read(MAX_BYTES + 1)
            if len(raw) > MAX_BYTES:
                raise RefusedError(f"{self.path}: larger than the limit of 1 MB")
            return raw.decode("utf-16" if raw[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
        except OSError as error:
            raise RefusedError(f"{self.path}: {error.strerror}") from None
        except UnicodeDecodeError as error:
            line = error.object.count(b"\n", 0, error.start) + 1
            raise self._at_line(line, "save the file as UTF-8") from None

    def _refuse_too_deep_or_large(self, text: str) -> None:
        """Refuse YAML that is nested too deeply or expands too far.

        Deep nesting overflows libyaml's stack, and aliases of aliases grow without bound.
        """
        nodes = 0
        sizes: dict[str | None, int] = {}
        opened: list[tuple[str | None, int]] = []
        for event in yaml.parse(text, _Loader):
            line = event.start_mark.line + 1 if event.start_mark else 1
            nodes += sizes.get(event.anchor, 1) if isinstance(event, yaml.AliasEvent) else 1
            if isinstance(event, yaml.CollectionStartEvent):
                opened.append((event.anchor, nodes))
                sizes[event.anchor] = MAX_NODES  # while open, so that it cannot contain itself
            elif isinstance(event, yaml.CollectionEndEvent):
                anchor, before = opened.pop()
                sizes[anchor] = nodes - before
            if len(opened) > MAX_DEPTH:
                raise self._at_line(line, f"nested deeper than the limit of {MAX_DEPTH} levels")
            if nodes > MAX_NODES:
                raise self._at_line(line, f"expands past the limit of {MAX_NODES:,} values")

    def _refuse_repeated_keys(self, node: yaml.Node, seen: set[int]) -> None:
        """Refuse a key given twice in any mapping under this node, and record every key met."""
        if id(node) in seen or isinstance(node, yaml.ScalarNode):
            return
        seen.add(id(node))
        children = node.value
        if isinstance(node, yaml.MappingNode):
            keys: set[str] = set()
            for key, _value in node.value:
                if str(key.value) in keys:
                    raise self._at_line(key.start_mark.line + 1, f"{key.value!r} is given twice")
                keys.add(str(key.value))
            self._keys |= keys
            children = [value for _key, value in node.value]
        for child in children:
            self._refuse_repeated_keys(child, seen)

    def _line(self, place: Place) -> int:
        """Return the line number of the field at this place, or of its nearest parent there."""
        node = marked = self._root
        for part in place:
            if isinstance(node, yaml.MappingNode):
                fields = {key.value: (key, value) for key, value in node.value}
                marked, node = fields.get(part, (marked, None))
            elif isinstance(node, yaml.SequenceNode) and isinstance(part, int):
                node = marked = node.value[part]
        return int(marked.start_mark.line) + 1


_CAUSES = {
    "missing": "is missing",
    "model_type": "expected fields, such as {en: ..., zh: ...} for a text",
    "tuple_type": "expected a list",
    "string_type": "expected text",
}


def _explain_syntax(error: yaml.MarkedYAMLError) -> str:
    """Return a YAML error's problem, with a hint if quotes are the likely cure."""
    if error.context == "while scanning an alias" or "mapping values" in str(error.problem):
        return f"{error.problem}; put text that begins with * or has a colon in quotes"
    return str(error.problem)


def is_yaml(path: Path) -> bool:
    """Whether the file's name ends in .yaml or .yml, in any case."""
    return path.suffix.lower() in (".yaml", ".yml")


def yaml_files(folder: Path, pattern: str = "[!.]*") -> list[Path]:
    """List a folder's .yaml and .yml files in order, and warn of any misnamed like `.yaml.txt`."""
    paths = sorted(folder.glob(pattern))
    for path in paths:
        if not is_yaml(path) and re.search(r"\.ya?ml(\.txt|\.rtf|[. ]+)$", path.name.lower()):
            log.warning("%s is not loaded: its name must end in .yaml", path)
    return list(filter(is_yaml, paths))


def load_flow(path: Path) -> Flow:
    """Read and check one flow file, which must be named after its flow's id."""
    file = YamlFile(path)
    flow: Flow = file.parse(Battery) if "flows" in file.data else file.parse(Instrument)
    if flow.id != path.stem:
        raise file.refusal(("id",), f"the file of flow '{flow.id}' must be called {flow.id}.yaml")
    return flow


class Library:
    """The shipped flows and a clinic's own. Each file is read when it is first needed."""

    def __init__(self, own_folder: Path | None = None) -> None:
        """List the flow files, unread. Refuse a missing folder, or a name used twice."""
        if own_folder and not own_folder.is_dir():
            raise RefusedError(f"The folder of your own flows, {own_folder}, does not exist.")
        self.paths: dict[str, Path] = {}
        self._flows: dict[str, Flow] = {}
        for folder in filter(None, (FLOWS, own_folder)):
            for path in yaml_files(folder):
                if self.paths.setdefault(path.stem.lower(), path) != path:
                    raise RefusedError(f"{path}: there is already a flow called '{path.stem}'")

    def add(self, path: Path) -> None:
        """Load one more flow file into the library, replacing a clinic's own flow of that name.

        Another file with the name of a shipped flow is refused.
        """
        flow = load_flow(path)
        known = self.paths.get(path.stem)
        if known and known.parent == FLOWS and not known.samefile(path):
            raise RefusedError(f"{path}: there is already a flow called '{path.stem}'")
        self.paths[flow.id] = path
        self._flows[flow.id] = flow

    def with_stored(self, stored: Iterable[Instrument]) -> "Library":
        """Return a copy that also has these questionnaires, which were made in the console.

        A file of the same name takes precedence. The others' paths are only their names.
        """
        library = copy(self)
        library.paths = dict(self.paths)
        library._flows = dict(self._flows)
        for instrument in stored:
            if instrument.id not in self.paths:
                library.paths[instrument.id] = Path(f"{instrument.id}.yaml")
                library._flows[instrument.id] = instrument
        return library

    def flow(self, flow_id: str) -> Flow:
        """Return the instrument or battery with this id, loading it once, or refuse the id."""
        flow_id = flow_id.lower()
        if flow_id not in self.paths:
            raise RefusedError(f"Unknown flow '{flow_id}': choose from {', '.join(self.paths)}.")
        if flow_id not in self._flows:
            self._flows[flow_id] = load_flow(self.paths[flow_id])
        return self._flows[flow_id]

    def instrument(self, flow_id: str) -> Instrument:
        """Return the instrument with this id, and refuse a battery or an unknown id."""
        flow = self.flow(flow_id)
        if isinstance(flow, Battery):
            raise RefusedError(f"'{flow_id}' is a battery: name one of {', '.join(flow.flows)}.")
        return flow

    def instruments(self, flow_ids: Iterable[str]) -> list[Instrument]:
        """Return these flows' instruments in order, with batteries expanded and none twice."""
        found: dict[str, Instrument] = {}
        for flow in map(self.flow, flow_ids):
            members = self._members(flow) if isinstance(flow, Battery) else [flow]
            found |= {instrument.id: instrument for instrument in members}
        return list(found.values())

    def all(self) -> list[Flow]:
        """Load, check and return every flow."""
        instruments = self.instruments(self.paths)
        scales = {(item.id, item.values) for each in instruments for item in each.items}
        for instrument in instruments:
            for index, item in enumerate(instrument.items):
                if item.same_as and (item.same_as, item.values) not in scales:
                    cause = f"no flow has an item '{item.same_as}' with the same values"
                    raise self._refusal(instrument, ("items", index, "same_as"), cause)
        return [self.flow(flow_id) for flow_id in self.paths]

    def _members(self, battery: Battery) -> list[Instrument]:
        """Return a battery's instruments, and refuse a member that is unknown or a battery."""
        for index, member in enumerate(battery.flows):
            if member not in self.paths or isinstance(self.flow(member), Battery):
                cause = "is a battery itself" if member in self.paths else "is not a known flow"
                raise self._refusal(battery, ("flows", index), f"'{member}' {cause}")
        return [self.instrument(member) for member in battery.flows]

    def _refusal(self, flow: Flow, place: Place, cause: str) -> RefusedError:
        """Read the flow's file again, and return a refusal that names the line of this place."""
        return YamlFile(self.paths[flow.id]).refusal(place, cause)
