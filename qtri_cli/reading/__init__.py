"""From bytes to records: formats, keys, the polynomial parser, and the limits on each."""

from .document.header import Overrides
from .formats.detection import parse_content, parse_text, read_file, read_to_limit
from .formats.encodings import decode, wide_encoding
from .formats.signatures import is_binary
from .inputs import read_record, read_subject
from .language.rings import read_scalars

__all__ = [
    "Overrides",
    "decode",
    "is_binary",
    "parse_content",
    "parse_text",
    "read_file",
    "read_record",
    "read_scalars",
    "read_subject",
    "read_to_limit",
    "wide_encoding",
]
