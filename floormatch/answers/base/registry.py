"""The class of each command's answer, and its JSON Schema."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from floormatch.answers.base.answer import Answer

ANSWERS = (
    "solve",
    "validate",
    "explain",
    "check-stability",
    "check-pareto",
    "find-manipulation",
    "enumerate",
    "diff",
    "what-if",
    "compare",
    "report",
    "simulate",
    "init",
    "generate",
    "import",
)
"""The commands that have an answer."""


def _class_of(command: str) -> "type[Answer]":
    """The class of the command's answer. It is imported late, since `--help` loads this file."""
    match command:
        case "solve":
            from floormatch.answers.advice import Advised

            return Advised
        case "validate":
            from floormatch.answers.validation import Validation

            return Validation
        case "explain":
            from floormatch.answers.explanations import Explanations

            return Explanations
        case "check-stability" | "check-pareto":
            from floormatch.answers.parts.audit import Audit

            return Audit
        case "find-manipulation":
            from floormatch.answers.manipulations import Search

            return Search
        case "enumerate":
            from floormatch.answers.enumeration import Enumeration

            return Enumeration
        case "diff":
            from floormatch.answers.changes import Diff

            return Diff
        case "what-if":
            from floormatch.answers.scenarios import WhatIf

            return WhatIf
        case "compare":
            from floormatch.answers.comparison import Comparison

            return Comparison
        case "report":
            from floormatch.answers.report import Report

            return Report
        case "simulate":
            from floormatch.answers.simulation import Study

            return Study
        case "init" | "generate":
            from floormatch.answers.written import Written

            return Written
        case "import":
            from floormatch.answers.imports import Import

            return Import
    raise KeyError(command)


def schema_of(command: str) -> dict[str, Any]:
    """The JSON Schema of the command's answer. It allows other keys, which a release may add."""
    from pydantic import TypeAdapter
    from pydantic.json_schema import GenerateJsonSchema

    class Bare(GenerateJsonSchema):
        """An absent key has no value, and a key is its own title."""

        def default_schema(self, schema: Any) -> Any:
            return self.generate_inner(schema["schema"])

        def field_title_should_be_set(self, schema: Any) -> bool:
            return False

    schema = TypeAdapter(_class_of(command)).json_schema(schema_generator=Bare)
    return {"$schema": Bare.schema_dialect, **schema, "title": f"floormatch {command} --json"}
