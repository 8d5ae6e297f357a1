"""What the user declares about load cases: combinations that are written out, and actions to form others from."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Mapping
from contextlib import suppress
from fnmatch import fnmatchcase
from typing import NamedTuple, TypeVar

from crackcli.core.fields import FIELDS, Field, choice, flag, number, squeeze
from crackcli.core.patterns import lazy_pattern
from crackcli.core.problems import BadValueError, CrackcliError, Place, Problem, did_you_mean, quoted
from crackcli.core.records import value_record
from crackcli.core.units import System
from crackcli.core.values import parse_choice, parse_flag, parse_number

# The values of ψ0, ψ1 and ψ2 that EN 1990 recommends, in Tables A1.1 and A2.1.
CATEGORIES = {
    "A": (0.7, 0.5, 0.3),
    "B": (0.7, 0.5, 0.3),
    "C": (0.7, 0.7, 0.6),
    "D": (0.7, 0.7, 0.6),
    "E": (1.0, 0.9, 0.8),
    "F": (0.7, 0.7, 0.6),
    "G": (0.7, 0.5, 0.3),
    "H": (0.0, 0.0, 0.0),
    "snow": (0.5, 0.2, 0.0),
    "snow-high": (0.7, 0.5, 0.2),
    "wind": (0.6, 0.2, 0.0),
    "temperature": (0.6, 0.5, 0.0),
    "tandem": (0.75, 0.75, 0.0),
    "traffic": (0.4, 0.4, 0.0),
    "bridge-temperature": (0.6, 0.6, 0.5),
}
PERMANENT, VARIABLE, IGNORE = KINDS = ("permanent", "variable", "ignore")
PERMANENT_CATEGORIES = ("liquid", "earth")
PSI = ("psi0", "psi1", "psi2")
ACTION_KEYS: dict[str, Field] = {
    field.name: field
    for field in (
        choice("kind", "A category or factors imply it", KINDS, None),
        choice("category", "Gives the recommended factors", (*CATEGORIES, *PERMANENT_CATEGORIES), None),
        number("psi0", "Factor for the combination value", (0, 1)),
        number("psi1", "Factor for the frequent value", (0, 1)),
        number("psi2", "Factor for the quasi-permanent value", (0, 1)),
        number("service", "Factor in the service combination of codes other than Europe's; else 1", (0, 2)),
        flag("exclusive", "Its cases exclude each other; a name makes a group with other actions", False),
        flag("optional", "A permanent action that may be absent", False),
    )
}
COMBINATION_KEYS = ("sum", "combination")

_LARGEST_FACTOR = 10
# What people put in a cell to leave it empty, or to tick it. Neither names a group.
_NOTHING = lazy_pattern(
    r"(?i)[-–—_./\s]+|none|null|nil|never|n[./ ]?a\.?|nein|nee|nej|no[nt]?(?:[ -]?(?:exclusive|applicable|group))?"
)
_TICK = lazy_pattern(r"(?i)x|\W+")
_NUMBER = r"(?:\d+\.?\d*|\.\d+)"
# Without a sign for times, a factor needs its point, since a name may be `1 DEAD`. A minus within a name, as in
# `Wind-X`, has no space beside it.
_TERM = lazy_pattern(
    rf"""\s*(?P<sign>[-+]?)\s*
    (?:(?P<factor>{_NUMBER})\s*\*\s*|(?P<bare>\d*\.\d+)\s*(?=[^\W\d]|['"]))?
    (?:'(?P<single>[^']+)'|"(?P<double>[^"]+)"|(?P<name>[^-+*'"\s][^+*]*?))
    (?:\s*\*\s*(?P<after>{_NUMBER}))?
    \s*(?=\+|(?<=\s)-|-\s|-{_NUMBER}\s*\*|$)""",
    re.VERBOSE,
)
_HOW_TO_SUM = "write cases and factors as in Dead + 0.3*Live, with quotes round a name that holds + or *"


def case_key(name: str) -> str:
    """Cases are found whatever their letter case, spacing and form of accents."""
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def is_called(case: str, pattern: str) -> bool:
    return case_key(case) == case_key(pattern) or fnmatchcase(case_key(case), case_key(pattern))


class Term(NamedTuple):
    factor: float
    case: str


def sum_text(terms: Iterable[Term]) -> str:
    """As in `Dead + 0.3*Live`."""
    parts = (
        ("- " if factor < 0 else "+ ") + ("" if abs(factor) == 1 else f"{abs(factor):g}*") + case
        for factor, case in terms
    )
    return " ".join(parts).removeprefix("+ ") or "no load"


class Combination(NamedTuple):
    """A sum of cases. With no `terms`, it only gives its `label` to the cases that its name matches."""

    name: str
    terms: tuple[Term, ...]
    label: str | None
    place: Place
    written: tuple[tuple[str, str], ...]

    @property
    def meaning(self) -> object:
        return self.terms, self.label


class Action(NamedTuple):
    """The cases that `name` matches. At most one case of a `group` acts at a time."""

    name: str
    kind: str
    category: str | None
    psi: tuple[float, ...]
    service: float
    group: str | None
    is_optional: bool
    place: Place
    written: tuple[tuple[str, str], ...]

    @property
    def meaning(self) -> object:
        return self.kind, self.category, self.psi, self.service, self.group, self.is_optional


Declared = TypeVar("Declared", Combination, Action)


def _declared_for(case: str, entries: Iterable[Declared]) -> Declared | None:
    """The entry that names a case exactly, or else a pattern that matches it, whatever their order.

    Raises CrackcliError if several do and they disagree.
    """
    found = [one for one in entries if is_called(case, one.name)]
    found = [one for one in found if _is_exact(one, case)] or found
    for one in found:
        if one.meaning != found[0].meaning:
            raise _ambiguous(case, found[0], one)
    # The cases of one action lead together, so the broadest pattern keeps them so.
    return min(found, key=lambda one: (len(one.name), one.name), default=None)


def _ambiguous(case: str, first: Combination | Action, second: Combination | Action) -> CrackcliError:
    message = (
        f"{case} matches both {quoted(second.name)} and {quoted(first.name)} ({first.place}), "
        f"which disagree; narrow one of them, or give {case} an entry of its own"
    )
    return CrackcliError(Problem("ambiguous-case", message, second.place))


def _is_exact(entry: Combination | Action, case: str) -> bool:
    return case_key(entry.name) == case_key(case)


@value_record
class LoadPlan:
    """The `combinations` and `actions` of a file or a run. It is false if it has none.

    `combined` are the cases that an export says are combinations, as `case_key` spells them.
    """

    combinations: tuple[Combination, ...] = ()
    actions: tuple[Action, ...] = ()
    combined: frozenset[str] = frozenset()

    def __bool__(self) -> bool:
        return bool(self.combinations or self.actions)

    def __or__(self, stronger: LoadPlan) -> LoadPlan:
        """Both plans, with the entry of `stronger` where they share a name."""
        combinations = {case_key(one.name): one for one in (*self.combinations, *stronger.combinations)}
        actions = {case_key(one.name): one for one in (*self.actions, *stronger.actions)}
        return LoadPlan(tuple(combinations.values()), tuple(actions.values()))

    def action_of(self, case: str) -> Action | None:
        """No pattern adds a case that is a combination already. Raises CrackcliError."""
        if case_key(case) in self.combined or self.labels_exactly(case):
            return _declared_for(case, (one for one in self.actions if _is_exact(one, case)))
        action, labelling = _declared_for(case, self.actions), self._labelling(case)
        if action and labelling and action.kind != IGNORE and not _is_exact(action, case):
            raise _ambiguous(case, labelling, action)
        return action

    def is_term(self, case: str) -> bool:
        action = self.action_of(case)
        named = (term.case for combination in self.combinations for term in combination.terms)
        return bool(action and action.kind != IGNORE) or case_key(case) in map(case_key, named)

    def ignores(self, case: str) -> bool:
        return self.action_of(case) is not None and not self.is_term(case)

    def label_of(self, case: str) -> str | None:
        """The label of a case that was combined elsewhere. Raises CrackcliError."""
        found = self._labelling(case)
        return found.label if found else None

    def labels_exactly(self, case: str) -> bool:
        return any(not one.terms and _is_exact(one, case) for one in self.combinations)

    def _labelling(self, case: str) -> Combination | None:
        return _declared_for(case, (one for one in self.combinations if not one.terms))


class Entry(NamedTuple):
    """One combination or action as written: a single text, or texts by key."""

    name: str
    value: str | Mapping[str, str]
    place: Place


def read_plan(combinations: Iterable[Entry] = (), actions: Iterable[Entry] = ()) -> LoadPlan:
    """Raises CrackcliError for any fault, since a load left out could change any result."""
    problems, made = [], dict[tuple[str, str], Combination | Action]()
    for noun, entries, make in (("combination", combinations, _combination), ("action", actions, _action)):
        for entry in entries:
            try:
                if not entry.name.strip():
                    raise BadValueError("it has no name")
                if (noun, case_key(entry.name)) in made:
                    raise BadValueError("the name is given twice; keep one")
                made[noun, case_key(entry.name)] = make(entry._replace(name=entry.name.strip()))
            except BadValueError as bad:
                problems.append(
                    Problem(f"bad-{noun}", f"the {noun} {quoted(entry.name)}: {bad}", entry.place)
                )
    if problems:
        raise CrackcliError(problems)
    return LoadPlan(
        tuple(one for one in made.values() if isinstance(one, Combination)),
        tuple(one for one in made.values() if isinstance(one, Action)),
    )


def plan_of_flags(flags: Iterable[str], place: Place) -> LoadPlan:
    """From --combine: `NAME=SUM`, `NAME:LABEL=SUM`, or `NAME:LABEL` for a case that is combined already."""
    entries = []
    for text in flags:
        head, equals, written = text.partition("=")
        name, colon, label = head.rpartition(":") if ":" in head else (head, "", "")
        if not (written.strip() if equals else colon):
            message = f'--combine {quoted(text)} needs a name and a sum, as in --combine "SLS=Dead+0.3*Live"'
            raise CrackcliError(Problem("bad-flag", message))
        entries.append(Entry(name, {"sum": written, "combination": label}, place))
    return read_plan(entries)


def parse_sum(written: str) -> tuple[Term, ...]:
    """Raises BadValueError."""
    text = written.strip().translate({ord("×"): "*", ord("·"): "*", ord("−"): "-"})
    terms: dict[str, Term] = {}
    start = 0
    while start < len(text):
        found = _TERM.match(text, start)
        name = (found["single"] or found["double"] or found["name"]) if found else ""
        factors = [found[part] for part in ("factor", "bare", "after") if found[part]] if found else []
        is_bracketed = bool(found and found["name"]) and name.count("(") != name.count(")")
        if found is None or is_bracketed or len(factors) > 1:
            raise BadValueError(f"{quoted(written)} is not understood; {_HOW_TO_SUM}")
        factor = float(factors[0]) if factors else 1.0
        if factor > _LARGEST_FACTOR:
            raise BadValueError(f"the factor {factor:g} cannot be right; {_HOW_TO_SUM}")
        if case_key(name) in terms:
            raise BadValueError(f"{name} is in the sum twice; give it one factor")
        terms[case_key(name)] = Term(-factor if found["sign"] == "-" else factor, name)
        start = found.end()
    return tuple(terms.values())


def _by_key(value: Mapping[str, str], known: Iterable[str]) -> dict[str, str]:
    names, texts = {squeeze(name): name for name in known}, {}
    for key, text in value.items():
        name = names.get(squeeze(key.replace("ψ", "psi")))
        if name is None:
            hint = did_you_mean(key, names.values(), f"write {', '.join(names.values())}")
            raise BadValueError(f"{quoted(key)} is not a known key; {hint}")
        if name in texts:
            raise BadValueError(f"{name} is given twice; keep one")
        if text.strip():
            texts[name] = text.strip()
    return texts


def label_named(text: str) -> str | None:
    """The label that a text spells in full."""
    return next((label for label in FIELDS["combination"].choices if squeeze(label) == squeeze(text)), None)


def _combination(entry: Entry) -> Combination:
    value = entry.value
    if isinstance(value, str):
        value = {"combination" if label_named(value) else "sum": value}
    texts = _by_key(value, COMBINATION_KEYS)
    if not texts:
        raise BadValueError(f"it has no sum; {_HOW_TO_SUM}")
    label = label_named(entry.name)
    if "combination" in texts:
        label = parse_choice(FIELDS["combination"], texts["combination"])
    return Combination(entry.name, parse_sum(texts.get("sum", "")), label, entry.place, tuple(texts.items()))


def _action(entry: Entry) -> Action:
    texts = _by_key({"kind": entry.value} if isinstance(entry.value, str) else entry.value, ACTION_KEYS)
    if "category" not in texts and squeeze(texts.get("kind", "")) in map(
        squeeze, ACTION_KEYS["category"].choices
    ):
        texts["category"] = texts.pop("kind")
    kind, category = (
        parse_choice(ACTION_KEYS[key], texts[key]) if key in texts else None for key in ("kind", "category")
    )
    factors = {
        key: parse_number(ACTION_KEYS[key], texts[key], System.SI)
        for key in (*PSI, "service")
        if key in texts
    }
    varies = category in CATEGORIES or bool(factors)
    kind = kind or (VARIABLE if varies else PERMANENT if category else None)
    if kind is None:
        raise BadValueError(
            "it has no kind; write permanent, ignore, a category such as B, or psi0, psi1 and psi2"
        )
    if varies and kind == PERMANENT:
        raise BadValueError("it is permanent, but has the category or factors of a variable action; keep one")
    psi: tuple[float, ...] = CATEGORIES.get(category or "", ())
    if psi or not factors.keys().isdisjoint(PSI):
        if not psi and not factors.keys() >= set(PSI):
            raise BadValueError("give all of psi0, psi1 and psi2, or a category for the others")
        psi = tuple(factors[key] if key in factors else psi[at] for at, key in enumerate(PSI))
        if psi[2] > psi[1]:
            raise BadValueError("psi2 is greater than psi1, but the frequent value is never the lesser")
    is_optional = category == "liquid"
    if "optional" in texts:
        is_optional = parse_flag(ACTION_KEYS["optional"], texts["optional"])
    group = _group(entry.name, texts.get("exclusive", "false"))
    service = factors.get("service", 1.0)
    return Action(
        entry.name, kind, category, psi, service, group, is_optional, entry.place, tuple(texts.items())
    )


def _group(action: str, exclusive: str) -> str | None:
    with suppress(BadValueError):
        return case_key(action) if parse_flag(ACTION_KEYS["exclusive"], exclusive) else None
    if _NOTHING.fullmatch(exclusive):
        return None
    if _TICK.fullmatch(exclusive):
        raise BadValueError(f"exclusive is {quoted(exclusive)}; write true, false or a word to name a group")
    return case_key(exclusive)
