"""Telling a file's format from its content, and parsing JSON and TOML."""

import json
import os
import re
import sys
from itertools import islice
from typing import Any, BinaryIO

from ...errors import InputError, cause_of, excerpt
from ...model.limits import MAX_FILE_BYTES, MAX_NESTING
from ...numerics.listing import COLUMNS
from ..document.keys import HEADER_KEYS, KEYS, SIZE_KEYS
from ..document.tables import Workspace
from ..document.values import is_misspelt, normal_key
from .encodings import decode
from .signatures import ABAQUS, BOEING, binary_format, is_octave_text, refusal, text_refusal

_TOML_INTEGER_DIGITS = 200_000  # tomllib converts bare integers in quadratic time
_ASSIGNMENT = re.compile(r"""^[^\S\n]*+["']?([\w$][\w$ -]{0,60}?)["']? *+\t*+=""", re.MULTILINE)
_JSON_BRACKET = re.compile(r'(?:[^\[\]{}"]++|"(?:[^"\\]++|\\.)*+")*+(.?)')


def check_length(length: int) -> None:
    if length > MAX_FILE_BYTES:
        raise InputError(f"the input is past the limit of {MAX_FILE_BYTES >> 20} MB")


def read_file(path: str) -> bytes:
    try:
        with open(path, "rb") as stream:
            check_length(os.fstat(stream.fileno()).st_size)
            return read_to_limit(stream)
    except OSError as error:
        raise InputError(f"cannot read the file: {cause_of(error)}") from None


def read_to_limit(stream: BinaryIO, start: bytes = b"") -> bytes:
    """Return ``start`` and the rest of the stream, which may be endless."""
    chunks, length = [start], len(start)
    while chunk := stream.read(2**20):
        chunks.append(chunk)
        check_length(length := length + len(chunk))
    return b"".join(chunks)


def parse_content(content: bytes) -> Any:
    """Return the keys and values of a file in any format; its name plays no part."""
    check_length(len(content))
    if not content:
        return Workspace()  # --with may fill it
    if cause := refusal(content):
        raise InputError(f"this is {cause}")
    kind = binary_format(content)
    if kind is None:
        return parse_text(decode(content))
    if kind == "gzip":
        return parse_content(_unzipped(content))
    if kind == "petsc":
        from .sparse_files import read_petsc

        return read_petsc(content)
    if kind == "mat":
        from .matlab import read_mat

        workspace = read_mat(content)
    else:
        from .numpy_files import read_numpy

        workspace = read_numpy(content, f".{kind}")
    names = {definition.name for definition in workspace.definitions}
    if workspace.by_qtri and "mcmillan_degree" in names:
        raise InputError("qtri cannot read poles and zeros back from doubles; save JSON or TOML")
    if "chain_lengths" in names and "A0" not in names:
        from .spectra import spectral_table

        return spectral_table(binary_variables(content) or {})
    return workspace


def binary_variables(content: bytes) -> dict[str, Any] | None:
    """Return the arrays of a .mat, .npz or .npy file as they are; None if it is no such file."""
    if cause := refusal(content):
        raise InputError(f"this is {cause}")
    kind = binary_format(content)
    if kind == "mat":
        from .matlab import mat_variables

        return mat_variables(content)
    if kind in ("npy", "npz"):
        from .numpy_files import numpy_variables

        return numpy_variables(content, f".{kind}")
    return None


def _unzipped(content: bytes) -> bytes:
    import gzip
    import io
    import zlib

    try:
        with gzip.GzipFile(fileobj=io.BytesIO(content)) as stream:
            content = stream.read(MAX_FILE_BYTES + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"cannot unpack this gzip file: {excerpt(str(error))}") from None
    if binary_format(content) == "gzip" or content[257:262] == b"ustar":
        raise InputError("this is an archive within a gzip file; unpack it first")
    return content


def parse_text(text: str) -> Any:
    check_length(len(text))
    text = re.sub(r"\x1b\[[0-9;]*+m", "", text)  # a terminal's colours
    if text.lstrip().startswith("```"):  # a fence from Markdown; lines keep their numbers
        text = re.sub(r"(?m)^ *+```\w*+ *+$", "", text)
    if not text.strip():
        raise InputError("the input is empty")
    if re.match(
        r"(?i)(?:\s*+%.*\n)*?\s*+%++ ?MatrixMarket +(?:matrix|vector)|\s*+%%MatrixMarket",
        text[:10_000],
    ):
        from .market import read_market

        return read_market(text)
    if re.match(r'(?:\s*+(?://|#|/\*).*+)++\s*+\{\s*+"', text):
        raise InputError("line 1: JSON has no comments; put the text under the key 'comment'")
    if re.match(r"""\s*\{\s*(?:["'“”}]|//|/\*|\w+\s*:|\Z)""", text):
        return _parse_json(text)
    if re.match(r'\s*\[\s*\{\s*"', text):
        raise InputError("this is a JSON list of files; for a batch, write one object on each line")
    if "⎡" in text or "partial multiplicities\n  ─" in text:
        raise InputError("this is a table for people, which qtri cannot read; save JSON or TOML")
    if text[:200].lstrip().replace('"', "").startswith(",".join(COLUMNS)):
        from .spectra import csv_spectral_table

        return csv_spectral_table(text)
    if is_octave_text(text):
        from .octave import read_octave

        return read_octave(text)
    if BOEING.match(text[:2000]):
        from .sparse_files import read_boeing

        return read_boeing(text)
    if ABAQUS.match(text):
        from .sparse_files import read_abaqus

        return read_abaqus(text)
    if cause := text_refusal(text[:20_000]):
        raise InputError(f"this is {cause}")
    if "\\" in text:
        from .typeset import read_typeset

        if page := read_typeset(text):
            return page
    if (table := _as_toml(text)) is not None:
        return table
    from .pasted import read_pasted

    return read_pasted(text)


def _as_toml(text: str) -> Any:
    """Parse TOML; None for assignments in another language, such as M = [1 0; 0 1]."""
    if "\\begin{" in text and not re.search(r"(?im)^\s*(?:entries|field|title|comment)\s*=", text):
        return None
    names = [match[1] for match in islice(_ASSIGNMENT.finditer(text), 100)]
    lone = len(names) < 2 and all(map(_is_own, names))
    if lone and not re.match(r"\s*+\[[A-Za-z]\w++\]\s*+\w+ *=", text):
        return None
    try:
        return _parse_toml(text)
    except InputError:
        models = re.findall(r"(?m)^ *+(\w++) *+= *+[\w.]*\b(?:d?ss|tf|StateSpace)\(", text)
        keys = [normal_key(name) for name in names if not _is_own(name) and name not in models]
        only_header = all(key in (*HEADER_KEYS, *SIZE_KEYS) for key in keys)
        if len(keys) < len(names) and only_header and "[[irreducibles]]" not in text:
            return None
        raise


def _is_own(name: str) -> bool:
    """Say whether a name is the user's own: neither a key of the format nor a misspelt one."""
    return normal_key(name) not in KEYS and not is_misspelt(name, KEYS)


def _parse_json(text: str) -> Any:
    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        table: dict[str, Any] = {}
        for key, value in pairs:
            if key in table:
                raise InputError(f"the key '{excerpt(key)}' is given twice; keep one")
            table[key] = value
        return table

    depth = 0
    for bracket in _JSON_BRACKET.finditer(text):
        if bracket[1] in '"':  # the end, or a string without one
            break
        if (depth := depth + (1 if bracket[1] in "[{" else -1)) > MAX_NESTING:
            raise _too_deep()
    try:
        return json.loads(
            text.strip("\u00a0\u200b"),
            object_pairs_hook=unique,
            parse_float=str,  # kept as written, so that a decimal stays exact
            parse_int=lambda digits: int(digits) if len(digits) < 19 else digits,
            parse_constant=_numeral,
        )
    except json.JSONDecodeError as error:
        cause = error.msg.lower().removesuffix(" at").removesuffix(" starting")
        raise InputError(
            f"line {error.lineno}, column {error.colno}: not valid JSON: "
            f"{cause}{_hint(text[max(error.pos - 20, 0) : error.pos + 20])}"
        ) from None


def _parse_toml(text: str) -> Any:
    import tomllib

    if re.search(rf"(?m)^(?:[^.=\n#,]*+\.){{{MAX_NESTING}}}", text):
        raise _too_deep()
    limit = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(_TOML_INTEGER_DIGITS)
    try:
        return tomllib.loads(text.replace("\u00a0", " "), parse_float=_numeral)
    except tomllib.TOMLDecodeError as error:
        raise InputError(_toml_message(str(error), text)) from None
    except RecursionError:
        raise _too_deep() from None
    except ValueError:
        raise InputError(
            f"a bare TOML integer is past the limit of {_TOML_INTEGER_DIGITS:,} digits; "
            "put it in quotes"
        ) from None
    finally:
        sys.set_int_max_str_digits(limit)


def _toml_message(message: str, text: str) -> str:
    cause, _, place = message.removesuffix(")").rpartition(" (at ")
    lines = text.rstrip().split("\n")
    number = re.match(r"line (\d+)", place)
    line = lines[min(int(number[1]), len(lines)) - 1 if number else -1]
    place = place if number else f"line {len(lines)}"
    if cause.startswith(("Cannot overwrite", "Duplicate")) and (key := _ASSIGNMENT.match(line)):
        return f"{place}: the key '{key[1]}' is given twice; keep one"
    hint = _hint(line)
    if not hint and cause.startswith(("Invalid value", "Unclosed array", "Expected newline")):
        hint = "; polynomials, fractions and names go in quotes"
    return f"{place}: not valid TOML: {excerpt(cause, 100).lower()}{hint}\n    {excerpt(line)}"


def _hint(near: str) -> str:
    if re.search("[“”‘’]", near):
        return '; curly quotes must be straight ones (")'
    if "\\" in near:
        return "; within double quotes a backslash must be doubled"
    if re.search(r",\s*[\]}]", near):
        return "; look for a comma before a closing bracket"
    return ""


def _numeral(text: str) -> str:
    if not any(map(str.isdigit, text)):
        raise InputError(f"{text} is no number that a field holds")
    return text.replace("_", "")


def _too_deep() -> InputError:
    return InputError(f"the file is nested past the limit of {MAX_NESTING}")
