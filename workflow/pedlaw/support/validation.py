"""The base of every settings model, and its errors in plain words."""

import difflib
import re
from collections.abc import Mapping, Sequence
from copy import deepcopy
from functools import lru_cache
from pathlib import Path
from typing import Any, ClassVar, Self

import yaml
from pydantic import AfterValidator, BaseModel, ConfigDict, ValidationError, model_validator

from pedlaw.support.errors import PedlawError

MOST_FAULTS = 5
# Where pydantic speaks of Python's types.
PLAIN_WORDS = {
    **dict.fromkeys(("tuple_type", "list_type"), "must be a list"),
    **dict.fromkeys(("model_type", "dict_type"), "must be keys with values, as in `key: value`"),
    **dict.fromkeys(("float_type", "float_parsing"), "must be a number"),
    **dict.fromkeys(("int_type", "int_parsing", "int_from_float"), "must be a whole number"),
    "string_type": "must be text",
    "missing": "is missing",
    "too_short": "needs {min_length} or more entries, not {actual_length}",
    "too_long": "has too many entries; the most is {max_length}",
}


class Checked(BaseModel):
    """Frozen settings that refuse unknown keys, NaN and infinity."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)
    # What a refusal calls an entry of each list, as in "wall 2".
    entry_names: ClassVar[Mapping[str, str]] = {}

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, values: Any) -> Any:
        for key in values if isinstance(values, Mapping) else ():
            if key not in cls.model_fields:
                raise _UnknownKey(str(key), list(cls.model_fields))
        return values

    @classmethod
    def check(cls, values: Any, *, source: str) -> Self:
        """Build the settings, or raise one error that names `source` and each bad setting."""
        try:
            return cls.model_validate(values)
        except ValidationError as error:
            raise PedlawError(f"{source}: {cls._faults_in(error, values)}") from None

    @classmethod
    def _faults_in(cls, error: ValidationError, values: Any) -> str:
        """Return each setting's first fault. Later ones in the same list follow from it."""
        faults: dict[tuple[int | str, ...], str] = {}
        for fault in error.errors():
            keys = tuple(step for step in fault["loc"] if isinstance(step, str))
            if not any(known[: len(keys)] == keys for known in faults):
                faults[keys] = _describe(fault, cls.entry_names, values)
        return "; ".join(list(faults.values())[:MOST_FAULTS])


def matching(pattern: str, in_words: str) -> AfterValidator:
    """Return a check of text whose refusal says in words what the pattern allows."""

    def check(text: str) -> str:
        if not re.fullmatch(pattern, text):
            raise ValueError(f"must be {in_words}, not {text!r:.70}")
        return text

    return AfterValidator(check)


class _UnknownKey(ValueError):
    def __init__(self, key: str, known: list[str]) -> None:
        self.key = key
        close = difflib.get_close_matches(key, known, n=1)
        hint = f"did you mean {close[0]}?" if close else "known: " + ", ".join(known)
        super().__init__(f"unknown key ({hint})")


def _describe(fault: Any, entry_names: Mapping[str, str], values: Any) -> str:
    context = fault.get("ctx", {})
    cause = context.get("error")
    path = [step for step in fault["loc"] if step != "[key]"]
    path += [cause.key] if isinstance(cause, _UnknownKey) else []
    message = str(cause) if cause else fault["msg"][0].lower() + fault["msg"][1:]
    if fault["type"] in PLAIN_WORDS:
        message = PLAIN_WORDS[fault["type"]].format_map(context)
    if not cause and isinstance(fault["input"], str | int | float):
        message += f", not {fault['input']!r:.40}"
    if entry_names:
        return ": ".join([*_places(path, entry_names, values), message])
    return f"{'.'.join(map(str, path))}: {message}" if path else message


def _places(path: Sequence[int | str], entry_names: Mapping[str, str], value: Any) -> list[str]:
    """Return the way to a value in words. An entry goes by its `name`, or else counts from 1."""
    places: list[str] = []
    for step in path:
        try:
            value = value[step]
        except (LookupError, TypeError):
            value = None
        if isinstance(step, str):
            places.append(step)
        elif places and places[-1] in entry_names:
            name = value.get("name") if isinstance(value, Mapping) else None
            places[-1] = f"{entry_names[places[-1]]} {name if isinstance(name, str) else step + 1}"
        else:
            places.append(f"{'point' if isinstance(value, list | tuple) else 'entry'} {step + 1}")
    return places


class _RepeatedKey(ValueError):
    pass


class _UniqueKeyLoader(yaml.SafeLoader):
    """Refuses a key that stands twice, of which PyYAML would keep the last in silence."""

    def compose_mapping_node(self, anchor: Any) -> yaml.MappingNode:
        node, lines = super().compose_mapping_node(anchor), dict[str, int]()
        for key in (key for key, _ in node.value if isinstance(key, yaml.ScalarNode)):
            line = key.start_mark.line + 1
            if key.value in lines:
                raise _RepeatedKey(
                    f"line {line}: the key {key.value:.40} stands twice (first in line "
                    f"{lines[key.value]}); keep one, or join their values"
                )
            lines[key.value] = line
        return node


@lru_cache(maxsize=64)  # checking the settings reads the same walls again and again
def _parsed(text: bytes) -> Any:
    return yaml.load(text, _UniqueKeyLoader)


def read_yaml(path: Path) -> Any:
    """Parse a YAML file, or raise one error that names it."""
    try:
        return deepcopy(_parsed(path.read_bytes()))
    except OSError as error:
        raise PedlawError(f"{path}: {error.strerror}") from None
    except _RepeatedKey as error:
        raise PedlawError(f"{path}: {error}") from None
    except (yaml.YAMLError, ValueError, RecursionError) as error:
        raise PedlawError(f"{path}: not valid YAML: {_yaml_fault(error)}") from None


def _yaml_fault(error: Exception) -> str:
    if isinstance(error, yaml.MarkedYAMLError) and (mark := error.problem_mark):
        begun = error.context_mark
        context = f" ({error.context} from line {begun.line + 1})" if begun else ""
        if "\N{NO-BREAK SPACE}" in (mark.buffer or ""):
            context += "; the file has no-break spaces, which YAML does not take for spaces"
        return f"line {mark.line + 1}, column {mark.column + 1}: {error.problem}{context}"
    if isinstance(error, yaml.reader.ReaderError):
        return f"not text in UTF-8 or UTF-16, at byte {error.position}"
    return " ".join(str(error).split())
