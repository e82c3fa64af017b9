"""A program that reads a .mat file of version 7.3 from standard input, with h5py.

With no argument it lists the variables as JSON. With a name and a limit in bytes, it writes that
variable as a file of version 5.
"""

import io
import json
import sys
from typing import Any

import numpy as np

_NUMBERS = [
    "double",
    "single",
    "logical",
    *(f"{u}int{8 << k}" for u in ("", "u") for k in range(4)),
]
_KINDS = {"char": "text", "cell": "cell", "struct": "struct"} | dict.fromkeys(_NUMBERS, "numbers")


def _members(group: Any) -> dict[str, Any]:
    """Return what a group itself holds: a link, which may lead to another file, is not followed."""
    import h5py

    own = (name for name in group if isinstance(group.get(name, getlink=True), h5py.HardLink))
    return {name: group[name] for name in own if not name.startswith("#")}


def _described(node: Any) -> tuple[str, tuple[int, ...]]:
    """Return the kind and the shape. HDF5 has the axes in reverse."""
    name = node.attrs.get("MATLAB_class", "")
    kind = _KINDS.get(name.decode() if isinstance(name, bytes) else name, "object")
    if kind == "object" or node.attrs.get("MATLAB_empty"):
        return ("numbers", (0, 0)) if kind == "numbers" else ("object", ())
    if "MATLAB_sparse" in node.attrs:
        return kind, (int(node.attrs["MATLAB_sparse"]), len(_members(node)["jc"]) - 1)
    return kind, (1, 1) if kind == "struct" else (*node.shape[::-1], 1, 1)[: max(node.ndim, 2)]


def _read(dataset: Any, room: list[int]) -> Any:
    room[0] -= dataset.nbytes
    if room[0] < 0:
        sys.exit("the arrays unpack past the limit on a file")
    if dataset.external or dataset.is_virtual:
        sys.exit("an array is kept in another file")
    values = np.asarray(dataset[()]).T
    if not values.dtype.names:
        return values
    real, imaginary = values["real"], values["imag"]
    if real.dtype.kind != "f" and max(abs(real * 1.0).max(), abs(imaginary * 1.0).max()) >= 2**53:
        sys.exit("complex integers must be below 2^53; save their parts as two arrays")
    joined = real.astype("c8" if real.dtype.str[1:] == "f4" else "c16")
    joined.imag = imaginary
    return joined


def _value(node: Any, room: list[int]) -> Any:
    kind, shape = _described(node)
    if kind == "struct":
        return {name: _value(member, room) for name, member in _members(node).items()}
    if kind == "object" or 0 in shape:
        return "" if kind == "object" else np.zeros(shape)
    if "MATLAB_sparse" in node.attrs:
        from scipy.sparse import csc_array

        parts = {name: _read(part, room) for name, part in _members(node).items()}
        rows, starts = (np.asarray(parts.get(name, []), "i8") for name in ("ir", "jc"))
        data = parts.get("data", np.zeros(0))
        array = csc_array((data.astype(np.result_type(data, float)), rows, starts), shape=shape)
        array.check_format(full_check=True)
        return array
    values = _read(node, room).reshape(shape)
    if kind == "cell":
        for place in np.ndindex(shape):
            values[place] = _value(node.file[values[place]], room)
    return "".join(map(chr, values.ravel())) if kind == "text" else values


def main(name: str | None = None, limit: str = "0") -> None:
    import h5py

    variables = _members(h5py.File(io.BytesIO(sys.stdin.buffer.read())))
    if name is None:
        json.dump([(key, *_described(node)) for key, node in variables.items()], sys.stdout)
        return
    from scipy.io import savemat

    value = _value(variables[name], [int(limit)])
    savemat(restated := io.BytesIO(), {"value": value}, long_field_names=True)
    sys.stdout.buffer.write(restated.getvalue())


if __name__ == "__main__":
    main(*sys.argv[1:])
