"""The class of each command's answer, and its JSON Schema."""

from importlib import import_module
from typing import Any

ANSWERS = {
    "solve": "solution.Solution",
    "validate": "validation.Validation",
    "explain": "explanations.Explanations",
    "check-stability": "checks.Audit",
    "check-pareto": "checks.Audit",
    "find-manipulation": "manipulations.Search",
    "enumerate": "enumeration.Enumeration",
    "diff": "changes.Diff",
    "what-if": "scenarios.WhatIf",
    "compare": "comparison.Comparison",
    "report": "report.Report",
    "simulate": "simulation.Study",
    "init": "written.Written",
    "generate": "written.Written",
    "import": "imports.Import",
}


def schema_of(command: str) -> dict[str, Any]:
    """Other keys are allowed, since later releases may add some."""
    from pydantic import TypeAdapter
    from pydantic.json_schema import GenerateJsonSchema

    class Bare(GenerateJsonSchema):
        """An absent key has no value, and a key is its own title."""

        def default_schema(self, schema: Any) -> Any:
            return self.generate_inner(schema["schema"])

        def field_title_should_be_set(self, schema: Any) -> bool:
            return False

    module, name = ANSWERS[command].split(".")
    answer = getattr(import_module(f"floormatch.answers.{module}"), name)
    schema = TypeAdapter(answer).json_schema(schema_generator=Bare)
    return {"$schema": Bare.schema_dialect, **schema, "title": f"floormatch {command} --json"}
