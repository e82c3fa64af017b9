"""The formats that qtri reads or refuses by name, told from their first bytes."""

import re
import struct

_HDF5 = b"\x89HDF\r\n"
_SAVE = "save the arrays with save -v7, numpy.savez or scipy.io.mmwrite"
_READ = {b"PK\x03\x04": "npz", b"PK\x05\x06": "npz", b"\x93NUMPY": "npy", b"\x1f\x8b\x08": "gzip"}
_REFUSED = {
    _HDF5: f"an HDF5 file; {_SAVE}",
    b"HDF5-based Julia": f"a JLD2 file; {_SAVE}",
    b"Julia data file": f"a JLD file; {_SAVE}",
    b"MATLAB 7.3 MAT-file": "a .mat file in version 7.3, which is HDF5; save it with -v7",
    b"Octave-1-": "Octave's own binary format; save it with -v7 or -text",
    **dict.fromkeys(
        [b"\0\x12\x7b\x50", b"\0\x12\x7b\x4e", b"\0\0\0\0\0\x12\x7b\x50"],
        "a PETSc binary file; write it as Matrix Market, with the viewer format ascii_matrixmarket",
    ),
    b"\xd0\xcf\x11\xe0": "an Excel or other Office file; save the sheet as CSV",
    **dict.fromkeys([b"CDF\x01", b"CDF\x02"], f"a NetCDF file; {_SAVE}"),
    **dict.fromkeys(
        [b"\x80\x02", b"\x80\x03", b"\x80\x04", b"\x80\x05"],
        "a Python pickle, which qtri never opens; save the arrays with numpy.savez",
    ),
    b"%PDF-": "a PDF file; paste the matrix as text",
    b"\xfd7zXZ\0": "an xz archive; unpack it first",
    b"\x28\xb5\x2f\xfd": "a Zstandard archive; unpack it first",
    **dict.fromkeys([b"BZh%d1AY" % k for k in range(1, 10)], "a bzip2 archive; unpack it first"),
}

_REFUSED_TEXTS = {
    r"\s*(?:Mat|Vec) Object:|row 0: \(": "a PETSc view; use the format ascii_matrixmarket",
    r"(?:.*\n){2}[RCPIrcpi][SUHZRsuhzr][AEae] .*\n *\(": (
        "a Harwell-Boeing file; read it with scipy.io.hb_read, and write it with scipy.io.mmwrite"
    ),
    r"[0-9]+ +[0-9]+ +[MRIP] *\n[0-9]+ +[0-9]+ ": "LinBox's SMS format; write it as Matrix Market",
    r"\s*<(?:\?xml|!DOCTYPE|html|table|math)\b": "XML or HTML; paste the matrix as text",
    r"version https://git-lfs": "a Git LFS pointer, not the file itself; run git lfs pull",
    r"\{\\rtf": "rich text; save it as plain text",
    r"\s*Notebook\[|\(\* Content-type: application/vnd.wolfram": (
        "a Mathematica notebook; paste the matrix as text"
    ),
}


def binary_format(start: bytes) -> str | None:
    """Return npz, npy, gzip or mat."""
    if found := next((name for mark, name in _READ.items() if start.startswith(mark)), None):
        return found
    return "mat" if start[124:128] in (b"\0\1IM", b"\1\0MI") or _is_version_4(start) else None


def refusal(start: bytes) -> str | None:
    """Return what a file is and what to do, if it announces a format that qtri does not read."""
    if start[124:128] == b"\0\2IM":
        start = b"MATLAB 7.3 MAT-file"
    return next((text for mark, text in _REFUSED.items() if start.startswith(mark)), None)


def text_refusal(start: str) -> str | None:
    return next((text for mark, text in _REFUSED_TEXTS.items() if re.match(mark, start)), None)


def is_binary(start: bytes) -> bool:
    return bool(binary_format(start) or refusal(start))


def _is_version_4(start: bytes) -> bool:
    """A .mat file of version 4 opens with five integers: type, shape, flag and name length."""
    for order, machine in (("<", 0), (">", 1000)):
        if len(start) >= 20:
            kind, rows, columns, imaginary, length = struct.unpack(order + "5i", start[:20])
            precision, storage = divmod(kind - machine, 10)
            known = 0 <= precision <= 5 and storage <= 2 and imaginary in (0, 1)
            if known and min(rows, columns) >= 0 and 0 < length < 4096:
                return True
    return False
