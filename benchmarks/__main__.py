"""``python -m benchmarks [PART ...]`` measures, and rewrites the tables of docs/benchmarks.md."""

import argparse
import re
import sys
import time
import traceback
from pathlib import Path

from . import (
    batches,
    diagonal,
    forms,
    large,
    models,
    output_size,
    planner,
    scale,
    speed,
    structured,
    systems,
    targets,
)
from .measure import ROOT, settings

PARTS = {
    "models": models.report,
    "large": large.report,
    "systems": systems.report,
    "speed": speed.report,
    "growth": scale.report,
    "planner": planner.report,
    "diagonal": diagonal.report,
    "structured": structured.report,
    "forms": forms.report,
    "batches": batches.report,
    "output": output_size.report,
    "targets": targets.report,
}
PAGE = ROOT / "docs/benchmarks.md"

parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(PARTS))
parser.add_argument(
    "--models", type=Path, action="append", metavar="FOLDER", help="default: seeded look-alikes"
)
parser.add_argument("--cap", type=float, metavar="SECONDS", help="for each peer; default: 60")
parser.add_argument("--all-peers", action="store_true", help="also where a peer is far past it")
parser.parse_args(namespace=settings)
if unknown := set(settings.parts) - PARTS.keys():
    parser.error(f"unknown part {', '.join(unknown)}; the parts are {', '.join(PARTS)}")
for folder in settings.models or ():
    if not folder.is_dir():
        parser.error(f"{folder} is not a folder")

failed = []
for part in settings.parts or PARTS:
    start = time.perf_counter()
    try:
        table = PARTS[part]()
    except Exception:  # the other parts are still worth their time
        traceback.print_exc()
        failed.append(part)
        continue
    print(f"{table or ''}\n\n{part}: {time.perf_counter() - start:.0f} s\n", flush=True)
    if table is None:
        continue
    before, after = re.split(rf"(?<=<!-- {part} -->\n)(?:\|.*\n)*", PAGE.read_text())
    PAGE.write_text(f"{before}{table}\n{after}")
if failed:
    sys.exit(f"failed, with their tables unchanged: {', '.join(failed)}")
