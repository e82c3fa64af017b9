"""A linear system, or the report on one, in another program's language."""

from typing import Any

from ...model.systems import System, SystemReport
from .dialect import Dialect


def system_lines(system: System, dialect: Dialect) -> list[str]:
    lines = [dialect.remark(text) for text in (system.title, f"Over {system.field.name}.") if text]
    lines += dialect.constants(system.matrices)
    lines += [dialect.assign("discrete", True)] if system.discrete else []
    if step := system.sampling_time:
        lines.append(dialect.assignment.format("Ts", dialect.duration(step)))
    return lines


def system_report_lines(report: SystemReport, dialect: Dialect) -> list[str]:
    """Assign each key under a prefix, since order, poles and zeros are often functions."""
    values: dict[str, Any] = dict(report.facts)
    for key, data in report.roots.items():
        values[key] = [prime for prime, _ in data.irreducibles]
        values[f"{key}_multiplicities"] = [[*filter(None, own)] for _, own in data.irreducibles]
    if digits := [data.digits for data in report.roots.values() if data.digits]:
        values["rounded_digits"] = min(digits)
    return [*dialect.setup(), *(dialect.assign(f"system_{k}", own) for k, own in values.items())]
