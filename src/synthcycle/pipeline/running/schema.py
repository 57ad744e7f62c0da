"""Checking settings against a JSON schema, with each mistake named by its key."""

import datetime
import difflib
from collections.abc import Iterator, Mapping
from copy import deepcopy
from pathlib import Path
from typing import Any

import yaml
from jsonschema import Draft202012Validator, ValidationError

Schema = Mapping[str, Any]

_TYPES = {
    "array": "a list, such as [a, b]",
    "boolean": "true or false",
    "integer": "a whole number",
    "null": "null",
    "number": "a number",
    "object": "keys with values",
    "string": "text (in quotes, if it could be read as a number or as true or false)",
}
_LIMITS = {
    "minimum": "at least {}",
    "maximum": "at most {}",
    "exclusiveMinimum": "more than {}",
    "exclusiveMaximum": "less than {}",
    "minItems": "a list of {} or more",
    "minProperties": "{} or more entries",
    "minLength": "some text",
    "maxLength": "at most {} characters",
    "uniqueItems": "a list without repeats",
}


def complete(value: Any, schema: Schema) -> Any:
    """Fill in defaults, and undo what YAML and `--config` do to types.

    `--config` passes nested numbers and booleans as text, and YAML makes dates of periods.
    """
    types = _types(schema)
    if isinstance(value, datetime.date):
        return value.isoformat()
    if isinstance(value, str) and "null" in types and value == "null":
        return None
    if isinstance(value, str) and types and "string" not in types:
        value = _parsed(value)
    if isinstance(value, float) and types == ["integer"] and value.is_integer():
        return int(value)
    if isinstance(value, str) and types == ["array"]:
        value = [value]
    if isinstance(value, list):
        return [complete(item, schema.get("items", {})) for item in value]
    if not isinstance(value, Mapping):
        return value
    known, others = schema.get("properties", {}), schema.get("additionalProperties") or {}
    defaults = {key: deepcopy(part["default"]) for key, part in known.items() if "default" in part}
    return {
        key if isinstance(key, bool) else str(key): complete(item, known.get(key, others))
        for key, item in (defaults | dict(value)).items()
    }


def mistakes(value: Any, schema: Schema) -> list[str]:
    errors = Draft202012Validator(schema).iter_errors(value)
    found = list(_boolean_keys(value, ()))
    return found or sorted({message for error in errors for message in _describe(error)})


def repeated_keys(path: Path) -> list[str]:
    """YAML keeps the last of two equal keys and drops the first without a word."""

    def walk(node: yaml.Node | None, where: tuple[str, ...]) -> Iterator[str]:
        seen = set()
        for key, child in node.value if isinstance(node, yaml.MappingNode) else []:
            here = (*where, str(key.value))
            if here in seen:
                line = key.start_mark.line + 1
                yield f"{_key(here)} is given twice ({path.name}, line {line}). Keep one."
            seen.add(here)
            yield from walk(child, here)

    return list(walk(yaml.compose(path.read_bytes(), yaml.SafeLoader), ()))


def suggestion(name: object, known: list[str]) -> str:
    near = difflib.get_close_matches(str(name), known, n=1)
    if near:
        return f"Did you mean {near[0]}?"
    return f"Choose from: {', '.join(known)}." if known else "Add it there."


def _describe(error: ValidationError) -> Iterator[str]:
    path, rule, schema = tuple(error.absolute_path), str(error.validator), error.schema
    instance: Any = error.instance
    limit: Any = error.validator_value
    assert isinstance(schema, Mapping)
    if rule == "additionalProperties":
        known = list(schema["properties"])
        for key in instance.keys() - known:
            yield f"{_key((*path, key))} is not a known key. {suggestion(key, known)}"
    elif rule == "required":
        for key in limit - instance.keys():
            yield f"{_key((*path, key))} is missing. Add it."
    else:
        if rule == "type":
            wanted = " or ".join(_TYPES[name] for name in _types(schema))
        elif rule == "enum":
            wanted = f"one of: {', '.join(map(str, limit))}"
        else:
            wanted = schema.get("hint") or _LIMITS[rule].format(limit)
        verb = "has the name" if "propertyNames" in error.schema_path else "is"
        yield f"{_key(path)} {verb} {instance!r:.80}. Give {wanted}."


def _boolean_keys(value: Any, where: tuple[str, ...]) -> Iterator[str]:
    for key, item in value.items() if isinstance(value, Mapping) else []:
        if isinstance(key, bool):
            yield f"{_key(where)} has a key that YAML reads as {key}, such as NO. Put it in quotes."
        yield from _boolean_keys(item, (*where, key))


def _types(schema: Schema) -> list[str]:
    types = schema.get("type", [])
    return [types] if isinstance(types, str) else types


def _parsed(text: str) -> Any:
    try:
        return yaml.safe_load(text)
    except yaml.YAMLError:
        return text


def _key(path: tuple[object, ...]) -> str:
    return ".".join(map(str, path)) or "The config"
