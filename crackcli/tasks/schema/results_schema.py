"""The JSON Schema of `check --format json`. Every object is open, since later releases add keys."""

from __future__ import annotations

from typing import Any

from crackcli.core.fields import LAYERS
from crackcli.core.units import System
from crackcli.core.verdicts import Criterion, Status
from crackcli.report.json_results import FORMAT
from crackcli.schedule.schema import DIALECT
from crackcli.tasks.diff.rules import Kind


def results_schema() -> dict[str, Any]:
    counts = ("members", "checks", *(status.word for status in Status))
    summary = {name: {"type": "integer", "minimum": 0} for name in counts}
    return {
        "$schema": DIALECT,
        "title": "crackcli results",
        **_object(
            "One result for each member and load case, in input order. Numbers are unrounded.",
            format={"const": FORMAT},
            crackcli=_typed("string", "The version that wrote this"),
            units={"description": "si: mm and MPa. us: in and ksi", "enum": [s.value for s in System]},
            summary=_object("Counts of members, of checks, and of checks by status", (), **summary),
            open_queries={"description": "Checkers' queries still open", "type": "integer", "minimum": 0},
            coverage=_object(
                "Whether all that was given was used. Results from earlier releases lack it",
                complete=_typed("boolean", "Nothing is unaccounted, and nothing is an error"),
                unaccounted=_list("problem", "What was given, and neither used nor ignored by the user"),
            ),
            errors=_list("problem", "Problems that belong to no result, such as a refused file"),
            notices=_list("problem", "How the input was read"),
            columns=_list("column", "How each column of a sheet or an export was read"),
            results=_list("result", "The checks"),
            changes=_list("change", "With --baseline: what differs from it, gravest first"),
            newly_unaccounted=_list("problem", "With --baseline: what is unaccounted, and was not in it"),
            optional=("coverage", "columns", "changes", "newly_unaccounted"),
        ),
        "$defs": {
            "result": _result(),
            "change": _change(),
            "column": _object(
                "One column, and the place of its header",
                optional=("position",),
                header={"type": "string"},
                field=_optional("string", "What it was read as; null if it was not read"),
                unit=_optional("string", "The unit of its bare numbers"),
                sign=_optional("string", "What a positive force in it is"),
                position=_optional("string", "Where on the member it applies; null for everywhere"),
                **_place(),
                cell=_optional("string", "As in C1"),
            ),
            "failure": _object(
                "One way in which a check fails",
                face={"enum": [*LAYERS, None]},
                code={"type": "string"},
                degree=_optional("number", "A ratio that grows as this failure gets worse"),
            ),
            "remark": _object("The code is stable", code={"type": "string"}, message={"type": "string"}),
            "problem": _object(
                "What was found, and where. The code is stable",
                code={"type": "string"},
                message={"type": "string"},
                **_place(),
                cell=_optional("string", "As in C7"),
                id=_optional("string", "The member"),
                field=_optional("string", "The schedule's field"),
                unlisted=_typed("array", "The labels that the message only counts")
                | {"items": {"type": "string"}},
                optional=("unlisted",),
            ),
        },
    }


def _result() -> dict[str, Any]:
    review = _object(
        "What a checker wrote beside the row",
        checker=_optional("string", "Who reviewed it"),
        decision=_optional("string", "accepted, query or rejected"),
        comment=_optional("string", "The checker's comment"),
        stale=_typed(
            "boolean", "The inputs have changed since, the result is worse, or it may be about another row"
        ),
        open=_typed("boolean", "It still needs an answer"),
    )
    forces = _object(
        "The row of a force table that gave the loads",
        **_place(),
        paired_row=_optional("integer", "The envelope's other row, if its forces were paired with these"),
        identity=_identity(),
        optional=("identity",),
    )
    return _object(
        "One member and load case at its governing face. What does not apply is null",
        id=_optional("string", "The member"),
        case=_optional("string", "The load case"),
        method=_optional("string", "The method's full name"),
        zone=_optional("string", "Where the crack is, in words. Results from earlier releases lack it"),
        face={"enum": [*LAYERS, None]},
        status={"enum": [status.word for status in Status]},
        criterion={"description": "What is limited", "enum": [*(c.value for c in Criterion), None]},
        value=_optional("number", "The value of the criterion"),
        limit=_optional("number", "Its limit"),
        utilisation=_optional("number", "Above 1 fails"),
        crack_width=_optional("number", "mm or in") | {"minimum": 0},
        crack_spacing=_optional("number", "mm or in"),
        steel_stress=_optional("number", "MPa or ksi"),
        neutral_axis=_optional("number", "From the compressed face; 0 if all is in tension. mm or in"),
        crack_angle=_optional("number", "In a shell: degrees from the x bars to the normal of the crack"),
        steel_stress_x=_optional("number", "In a shell: in the x bars of that face. MPa or ksi"),
        steel_stress_y=_optional("number", "In a shell: in the y bars of that face. MPa or ksi"),
        details={
            "description": "The method's named steps",
            "type": "object",
            "additionalProperties": {"type": ["number", "string", "boolean", "null"]},
        },
        warnings=_list("remark", "Why the number may be unsafe, or the member fails"),
        notes=_list("remark", "What only informs"),
        failures=_list("failure", "At either face. Results from earlier releases lack it"),
        error=_optional("string", "Why it was not checked: `problems` as text"),
        problems=_list("problem", "Why it was not checked"),
        reason=_optional("string", "Why the status is not pass"),
        review=review | {"type": ["object", "null"]},
        source=_object("Where the row was read", **_place()),
        force_source=forces | {"type": ["object", "null"]},
        optional=("failures", "zone", "crack_angle", "steel_stress_x", "steel_stress_y"),
    )


def _identity() -> dict[str, Any]:
    return _object(
        "The parts that the check's `case` is formatted from. Results from earlier releases lack it",
        prefix=_optional("string", "The case that the member's row of the schedule names"),
        case=_optional("string", "The export's load case"),
        step=_optional("string", "Its step type, as Max"),
        step_number=_optional("string", "Its step number"),
        object=_optional("string", "The storey and label, as far as the member's id does not say them"),
        station=_optional("string", "With its unit, as in 2.45 m"),
        location=_optional("string", "As in Top, for a pier"),
        element=_optional("string", "Of a mesh"),
        joint=_optional("string", "Of a mesh"),
        detail=_optional("string", "A shell's direction and face"),
        repeat=_typed("integer", "How many earlier checks are alike in all else"),
    )


def _change() -> dict[str, Any]:
    outcome = _object(
        "The check in one run; null if it is not in that run",
        status={"enum": [status.word for status in Status]},
        crack_width=_optional("number", "mm or in"),
        utilisation=_optional("number", "Above 1 fails"),
    ) | {"type": ["object", "null"]}
    return _object(
        "One check that differs",
        id=_optional("string", "The member"),
        case=_optional("string", "The load case"),
        change={"enum": [kind.value for kind in Kind]},
        worse=_typed("boolean", "It is one of the changes that exit 1"),
        why_worse=_optional("string", "In words"),
        old=outcome,
        new=outcome,
        optional=("why_worse",),
    )


def _place() -> dict[str, Any]:
    return {
        "file": _optional("string", "As named on the command line"),
        "sheet": _optional("string", "Of a workbook"),
        "row": _optional("integer", "The line or row, from 1"),
    }


def _object(description: str, /, optional: tuple[str, ...] = (), **properties: Any) -> dict[str, Any]:
    required = [name for name in properties if name not in optional]
    return {"description": description, "type": "object", "required": required, "properties": properties}


def _list(definition: str, description: str) -> dict[str, Any]:
    return {"description": description, "type": "array", "items": {"$ref": f"#/$defs/{definition}"}}


def _typed(kind: str | list[str], description: str) -> dict[str, Any]:
    return {"description": description, "type": kind}


def _optional(kind: str, description: str) -> dict[str, Any]:
    return _typed([kind, "null"], description)
