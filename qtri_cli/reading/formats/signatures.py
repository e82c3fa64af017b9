"""The formats that qtri reads or refuses by name, told from their first bytes."""

import re
import struct

BOEING = re.compile(r"(?i)(?:.*\n){2}([RCPI])([SUHZR])([AE]) .*\n *\(")
ABAQUS = re.compile(r"\s*+(?:-?[0-9]{1,9} *, *[0-9]{1,2} *, *){2}-?[0-9]\.[0-9]{8,}[eE][-+][0-9]+")
_HDF5 = b"\x89HDF\r\n"
_SAVE = "save the arrays with save -v7, numpy.savez or scipy.io.mmwrite"
_READ = {b"PK\x03\x04": "npz", b"PK\x05\x06": "npz", b"\x93NUMPY": "npy", b"\x1f\x8b\x08": "gzip"}
_READ |= dict.fromkeys([b"\0\x12\x7b\x50", b"\0\0\0\0\0\x12\x7b\x50"], "petsc")
_REFUSED = {
    _HDF5: f"an HDF5 file; {_SAVE}",
    b"HDF5-based Julia": f"a JLD2 file; {_SAVE}",
    b"Julia data file": f"a JLD file; {_SAVE}",
    b"Octave-1-": "Octave's own binary format; save it with -v7 or -text",
    **dict.fromkeys(
        [b"\0\x12\x7b\x4e", b"\0\0\0\0\0\x12\x7b\x4e"], f"a PETSc vector, not a matrix; {_SAVE}"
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
    r"\s*(?:Mat|Vec) Object:|row 0: \(": (
        "a PETSc view, which keeps six digits; write the matrix with a binary viewer"
    ),
    r"(?:.*\n)*?DMIG[*, ] *,? *[A-Z]\w*[ ,]+[0-9]": (
        "a Nastran file; for each matrix NAME, take pyNastran.bdf.bdf.read_bdf(FILE, punch=True)"
        ".dmig[NAME].get_matrix()[0], and save it with numpy.save"
    ),
    r"(?: *-?[0-9]+){4}[A-Z][\w ]{7}1P,[0-9][ED]": (
        "a Nastran OP4 file; for each matrix NAME, take pyNastran.op4.op4.read_op4(FILE)[NAME]"
        ".data, and save it with scipy.io.mmwrite"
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
    """Return npz, npy, gzip, petsc or mat."""
    if found := next((name for mark, name in _READ.items() if start.startswith(mark)), None):
        return found
    is_version_5 = start[124:128] in (b"\0\1IM", b"\1\0MI")
    return "mat" if is_version_5 or is_version_73(start) or version_4_order(start) else None


def refusal(start: bytes) -> str | None:
    """Return what a file is and what to do, if it announces a format that qtri does not read."""
    if start.startswith(b"MATLAB 5.0 MAT-file") and not binary_format(start):
        return "a .mat file whose header is damaged"
    return next((text for mark, text in _REFUSED.items() if start.startswith(mark)), None)


def text_refusal(start: str) -> str | None:
    return next((text for mark, text in _REFUSED_TEXTS.items() if re.match(mark, start)), None)


def is_binary(start: bytes) -> bool:
    return bool(binary_format(start) or refusal(start))


def is_version_73(start: bytes) -> bool:
    return start[124:128] in (b"\0\2IM", b"\2\0MI")


def is_octave_text(start: str) -> bool:
    return bool(re.search(r"(?m)^[#%] name: .*\n[#%] type: ", start[:10_000]))


def version_4_order(start: bytes) -> str | None:
    """Return the byte order of a .mat file of version 4, which opens with five small integers."""
    for order, machine in (("<", 0), (">", 1000)):
        if len(start) >= 20:
            kind, rows, columns, imaginary, length = struct.unpack(order + "5i", start[:20])
            precision, storage = divmod(kind - machine, 10)
            known = 0 <= precision <= 5 and storage <= 2 and imaginary in (0, 1)
            if known and min(rows, columns) >= 0 and 0 < length < 4096:
                return order
    return None
