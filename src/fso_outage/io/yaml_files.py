"""Reading YAML files within limits on their size, and validating them against a pydantic model."""

import os
import re
import sys
from collections.abc import Collection, Mapping
from typing import Any, TypeVar

import pydantic
import yaml

from fso_outage.errors import InputError
from fso_outage.io import files
from fso_outage.io.files import source_name
from fso_outage.limits import MOST_YAML_BYTES, MOST_YAML_DEPTH, MOST_YAML_NODES
from fso_outage.link.schema import FIELDS, MUTUALLY_EXCLUSIVE, field_suggestion

Model = TypeVar("Model", bound=pydantic.BaseModel)
_TAG = "tag:yaml.org,2002:"


class _Loader(yaml.SafeLoader):
    """A safe loader with YAML 1.2's scalars: 2e-14 is a number, 010 is ten, and 1:30 and dates are text."""

    def construct_document(self, node: yaml.Node) -> Any:
        _refuse_repeated_keys(node)
        return super().construct_document(node)


_Loader.yaml_implicit_resolvers = {
    start: [
        pair
        for pair in pairs
        if pair[0] not in (_TAG + "int", _TAG + "float", _TAG + "timestamp", _TAG + "bool")
    ]
    for start, pairs in yaml.SafeLoader.yaml_implicit_resolvers.items()
}
_Loader.add_implicit_resolver(_TAG + "bool", re.compile(r"(?i)(true|false)$"), "tTfF")
_Loader.add_implicit_resolver(_TAG + "int", re.compile(r"[-+]?\d[\d_]{0,30}$"), "-+0123456789")
_Loader.add_implicit_resolver(
    _TAG + "float", re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$"), "-+.0123456789"
)
_Loader.add_constructor(_TAG + "int", lambda loader, node: int(node.value.replace("_", "")))


def _refuse_repeated_keys(node: yaml.Node) -> None:
    if isinstance(node, yaml.SequenceNode):
        for item in node.value:
            _refuse_repeated_keys(item)
    elif isinstance(node, yaml.MappingNode):
        lines: dict[str, int] = {}
        for key, value in node.value:
            line = key.start_mark.line + 1
            if str(key.value) in lines:
                raise InputError(
                    f"line {line}: the key {key.value} repeats line {lines[str(key.value)]}; keep one"
                )
            lines[str(key.value)] = line
            # Keys are names, even when they look like numbers.
            if isinstance(key, yaml.ScalarNode) and key.tag != _TAG + "merge":
                key.tag = _TAG + "str"
            _refuse_repeated_keys(value)


def _check_size(text: str) -> None:
    """Refuse a document that would be too large or too deep with its aliases expanded."""
    nodes = 0
    # For each open collection, the greatest depth of what it holds so far.
    deepest = [0]
    opened: list[tuple[str | None, int]] = []
    anchors: dict[str | None, tuple[int, int]] = {}
    for event in yaml.parse(text, _Loader):
        size, depth = 0, 0
        line = event.start_mark.line + 1 if event.start_mark else 0
        if isinstance(event, yaml.CollectionStartEvent):
            opened.append((event.anchor, nodes))
            deepest.append(0)
            size = 1
        elif isinstance(event, yaml.CollectionEndEvent):
            anchor, before = opened.pop()
            depth = deepest.pop() + 1
            anchors[anchor] = nodes - before, depth
        elif isinstance(event, yaml.AliasEvent):
            if any(event.anchor == anchor for anchor, _ in opened):
                raise InputError(f"line {line}: the alias *{event.anchor} contains itself; remove it")
            size, depth = anchors.get(event.anchor, (1, 0))
        elif isinstance(event, yaml.ScalarEvent):
            size = 1
        nodes += size
        deepest[-1] = max(deepest[-1], depth)
        if len(opened) + depth > MOST_YAML_DEPTH:
            raise InputError(
                f"line {line}: it nests deeper than the limit of {MOST_YAML_DEPTH} levels; flatten it"
            )
        if nodes > MOST_YAML_NODES:
            raise InputError(
                f"line {line}: with aliases expanded it is over the limit of {MOST_YAML_NODES:,} values"
            )


def parse_yaml(text: str) -> Any:
    try:
        _check_size(text)
        return yaml.load(text, _Loader)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else "?"
        cure = (
            "indent with spaces, not tabs"
            if "'\\t'" in str(error.problem)
            else "check the indents and brackets"
        )
        raise InputError(f"line {line}: this is not valid YAML ({error.problem}); {cure}") from None
    except InputError:
        raise
    except (yaml.YAMLError, ValueError) as error:
        raise InputError(f"this is not valid YAML ({' '.join(str(error).split())}); remove that") from None


def read_yaml(path: str | os.PathLike[str]) -> dict[str, Any]:
    """The mapping in a file; an empty file is an empty mapping."""
    try:
        text, notes = files.decode(files.read_bytes(path, MOST_YAML_BYTES), None, "save it as UTF-8")
        for note in notes:
            print(f"note: {path}: {note}", file=sys.stderr)
        # Text pasted from a web page brings no-break spaces and typographic minus signs.
        text = re.sub(r"(?<![^\W\deE])\u2212(?=[\d.])", "-", text.replace("\xa0", " "))
        content = parse_yaml(text)
        if not isinstance(content, dict | None):
            raise InputError("it must hold lines of the form `key: value`")
    except InputError as error:
        raise error.within(source_name(path)) from None
    return content or {}


def _unknown_key_advice(key: str, known: Collection[str]) -> str:
    if key not in FIELDS or FIELDS.keys().isdisjoint(known):
        return field_suggestion(key, known)
    forms = [f"{name} ({FIELDS[name].phrase})" for name in known if name in MUTUALLY_EXCLUSIVE[key]]
    if forms:
        return f"give {' or '.join(forms)} here"
    return "this link field has no place here, but a study takes it"


class Section(pydantic.BaseModel):
    """A mapping in a user's file. An unknown key is an error that suggests the nearest known one."""

    model_config = pydantic.ConfigDict(extra="forbid", allow_inf_nan=False, frozen=True)

    @pydantic.model_validator(mode="before")
    @classmethod
    def _name_unknown_keys(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        # The value of an unknown key comes back in pydantic's error, so it can carry the cure.
        known = cls.model_fields
        return {
            key: value if key in known else _unknown_key_advice(str(key), known)
            for key, value in data.items()
        }


def _message(error: Mapping[str, Any]) -> str:
    if error["type"] == "extra_forbidden":
        return f"this key is unknown; {error['input']}"
    if error["type"] == "missing":
        return "this key is missing; add it"
    if error["type"] == "value_error":
        return str(error["ctx"]["error"])
    if error["type"] == "model_type" and error["input"] is None:
        return "it is empty, or null for an entry that does not exist; check its spelling, or give its keys"
    if error["type"] in ("model_type", "dict_type"):
        return f"{error['input']!r:.40} should be a set of `key: value` pairs"
    return error["msg"].replace("Input", f"{error['input']!r:.40}")


def validate(model: type[Model], data: object) -> Model:
    """The data as the model, or an InputError that names every key at fault."""
    try:
        return model.model_validate(data)
    except pydantic.ValidationError as error:
        problems = []
        for each in error.errors():
            key = ".".join(map(str, each["loc"]))
            problems.append(f"{key}: {_message(each)}" if key else _message(each))
        raise InputError(*problems) from None
