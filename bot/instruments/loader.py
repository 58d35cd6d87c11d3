"""Reads flow files, and refuses a malformed one by file, line and place."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any, TypeVar

import yaml
from pydantic import BaseModel, ValidationError

from bot.errors import RefusedError
from bot.instruments.model import Battery, Flow, Instrument
from bot.resources import FLOWS

MAX_BYTES = 1_000_000
_Loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_Model = TypeVar("_Model", bound=BaseModel)


class YamlFile:
    """A YAML mapping that can say on which line a mistake stands."""

    def __init__(self, path: Path) -> None:
        self.path = path
        loader = _Loader(self._read())
        try:
            self._root = loader.get_single_node()
            if not isinstance(self._root, yaml.MappingNode):
                raise RefusedError(f"{path}, line 1: expected fields such as 'id: ...'")
            self._refuse_repeated_keys(self._root, set())
            self.data: dict[str, Any] = loader.construct_document(self._root)
        except yaml.MarkedYAMLError as error:
            line = error.problem_mark.line + 1 if error.problem_mark else 1
            raise RefusedError(f"{path}, line {line}: {error.problem}") from None
        except (yaml.YAMLError, ValueError) as error:
            raise RefusedError(f"{path}: {str(error).splitlines()[0]}") from None

    def parse(self, model: type[_Model]) -> _Model:
        # `shared` only holds YAML anchors for the rest of the file.
        fields = {key: value for key, value in self.data.items() if key != "shared"}
        try:
            return model.model_validate(fields)
        except ValidationError as error:
            # A misspelt field is also a missing one; the misspelling is the cause.
            first = min(error.errors(), key=lambda each: each["type"] != "extra_forbidden")
            place = "".join(f"[{p}]" if isinstance(p, int) else f".{p}" for p in first["loc"])
            cause = first["msg"].removeprefix("Value error, ")
            cause = "unknown field" if first["type"] == "extra_forbidden" else cause
            where = f"line {self._line(first['loc'])}, {place[1:] or 'top level'}"
            raise RefusedError(f"{self.path}, {where}: {cause}") from None

    def _read(self) -> str:
        try:
            if self.path.stat().st_size > MAX_BYTES:
                raise RefusedError(f"{self.path}: larger than the limit of 1 MB")
            raw = self.path.read_bytes()
            return raw.decode("utf-16" if raw[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
        except OSError as error:
            raise RefusedError(f"{self.path}: {error.strerror}") from None
        except UnicodeDecodeError as error:
            line = raw.count(b"\n", 0, error.start) + 1
            raise RefusedError(f"{self.path}, line {line}: save the file as UTF-8") from None

    def _refuse_repeated_keys(self, node: yaml.Node, seen: set[int]) -> None:
        if id(node) in seen or isinstance(node, yaml.ScalarNode):
            return
        seen.add(id(node))
        children = node.value
        if isinstance(node, yaml.MappingNode):
            keys: set[str] = set()
            for key, _value in node.value:
                if str(key.value) in keys:
                    line = key.start_mark.line + 1
                    raise RefusedError(f"{self.path}, line {line}: '{key.value}' is given twice")
                keys.add(str(key.value))
            children = [value for _key, value in node.value]
        for child in children:
            self._refuse_repeated_keys(child, seen)

    def _line(self, place: tuple[int | str, ...]) -> int:
        node: Any = self._root
        for part in place:
            if isinstance(node, yaml.MappingNode):
                node = {key.value: value for key, value in node.value}.get(part, node)
            elif isinstance(node, yaml.SequenceNode) and isinstance(part, int):
                node = node.value[part]
        return int(node.start_mark.line) + 1


def load_flow(path: Path) -> Flow:
    file = YamlFile(path)
    flow: Flow = file.parse(Battery) if "flows" in file.data else file.parse(Instrument)
    if flow.id != path.stem:
        raise RefusedError(f"{path}, id: must be '{path.stem}', the file's name")
    return flow


class Library:
    """The shipped flows and a clinic's own. Each file is read when it is first needed."""

    def __init__(self, own_folder: Path | None = None) -> None:
        if own_folder and not own_folder.is_dir():
            raise RefusedError(f"The folder of your own flows, {own_folder}, does not exist.")
        self.paths: dict[str, Path] = {}
        self._flows: dict[str, Flow] = {}
        for folder in filter(None, (FLOWS, own_folder)):
            for path in sorted([*folder.glob("*.yaml"), *folder.glob("*.yml")]):
                if self.paths.setdefault(path.stem, path) != path:
                    raise RefusedError(f"{path}: there is already a flow called '{path.stem}'")

    def flow(self, flow_id: str) -> Flow:
        flow_id = flow_id.lower()
        if flow_id not in self.paths:
            raise RefusedError(f"Unknown flow '{flow_id}': choose from {', '.join(self.paths)}.")
        if flow_id not in self._flows:
            self._flows[flow_id] = load_flow(self.paths[flow_id])
        return self._flows[flow_id]

    def instrument(self, flow_id: str) -> Instrument:
        flow = self.flow(flow_id)
        if isinstance(flow, Battery):
            raise RefusedError(f"'{flow_id}' is a battery: name one of {', '.join(flow.flows)}.")
        return flow

    def instruments(self, flow_ids: Iterable[str]) -> list[Instrument]:
        """The instruments of these flows in order, with batteries opened and none twice."""
        found: dict[str, Instrument] = {}
        for flow in map(self.flow, flow_ids):
            members = self._members(flow) if isinstance(flow, Battery) else [flow]
            found |= {instrument.id: instrument for instrument in members}
        return list(found.values())

    def all(self) -> list[Flow]:
        """Every flow, checked."""
        self.instruments(self.paths)
        return [self.flow(flow_id) for flow_id in self.paths]

    def _members(self, battery: Battery) -> list[Instrument]:
        try:
            return [self.instrument(member) for member in battery.flows]
        except RefusedError as error:
            raise RefusedError(f"{self.paths[battery.id]}, flows: {error}") from None
