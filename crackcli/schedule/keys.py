"""The keys of YAML, JSON and --set: the field that each names, or what to say if it names none."""

from __future__ import annotations

from functools import lru_cache

from crackcli.core.fields import OPTION_PREFIX, find_field
from crackcli.core.problems import did_you_mean, quoted
from crackcli.schedule.symbols import field_of_symbol

_NOT_A_FIELD = "a method's own setting goes under options, and a key of your own starts with x-"
_ADVICE = {
    "units": "units belongs at the top of the file; a single value may carry its own, as in 12 in",
    "cases": "cases belongs directly in a member",
    "members": "members belongs at the top of the file, with no indentation",
    "schedules": "schedules belongs at the top of the file, with no indentation",
    "forces": "forces belongs at the top of the file; a member chooses among them with match",
    "sections": "sections belongs at the top of the file; a member chooses one with section",
    "defaults": "defaults belongs at the top of the file, with no indentation",
}


@lru_cache(maxsize=1024)
def field_named(key: str, value: str = "") -> str | None:
    """The field or `options.NAME` that a key spells. One such as T1 is known only by its `value`."""
    if key.lower().startswith(OPTION_PREFIX) and key[len(OPTION_PREFIX) :]:
        return OPTION_PREFIX + key[len(OPTION_PREFIX) :]
    # A sign, as in `M-`, means something that we would drop; `n` is as often the modular ratio.
    field = find_field(key) if key[:1].isalnum() and key[-1:].isalnum() and key != "n" else None
    return field.name if field else field_of_symbol(key, value)


@lru_cache(maxsize=1024)
def unknown_key(key: str, known: tuple[str, ...] = ()) -> str:
    """The message for a key that is not among those `known`, or with none given, for one that is no field."""
    from crackcli.schedule.hints import field_hint

    if "\xa0" in key:
        advice = "it holds non-breaking spaces, so replace them with ordinary ones"
    elif key[:1].isdigit():
        advice = "inside { } a comma ends a value, so write a decimal point, or put the value in quotes"
    elif ":" in key:
        advice = "put a space after the colon"
    elif key in _ADVICE:
        advice = _ADVICE[key]
    elif known:
        advice = did_you_mean(key, known, f"the keys here are {', '.join(known)}, and your own start with x-")
    else:
        advice = field_hint(key, _NOT_A_FIELD, ("options", "cases"))
    return f"{quoted(key)} is not a known key; {advice}"


def unknown_field(key: str) -> str:
    """The message for a name given to --set that is no field."""
    from crackcli.schedule.hints import field_hint

    advice = field_hint(key, f"a method's own setting is written {OPTION_PREFIX}NAME", ("units", "project"))
    return f"{quoted(key)} is not a field; {_ADVICE.get(key, advice)}"
