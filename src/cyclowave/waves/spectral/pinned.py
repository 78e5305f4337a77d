"""Named tuples of arrays and numbers, handed to compiled code as one address.

Numba would copy every field of every array at each call, in the wrapper and again between
kernels. That takes longer than a small grid's step, and most of the time of compilation.
"""

import struct
from typing import Any

import numpy as np
from llvmlite import ir
from numba import typeof, types
from numba.core import cgutils
from numba.core.typing.templates import AttributeTemplate, infer_getattr
from numba.extending import NativeValue, lower_getattr_generic, models, register_model, unbox
from numba.np.arrayobj import populate_array

_WORDS_A_FIELD = 5  # a number; or an array's address and up to four lengths
_WORD = ir.IntType(64)


class _PinnedType(types.Type):
    def __init__(self, fields: Any) -> None:
        self.fields = {name: typeof(value) for name, value in fields._asdict().items()}
        super().__init__(f"cyclowave_{type(fields).__name__}")

    @property
    def key(self) -> Any:
        return self.name, tuple(self.fields.items())


def _words(value: Any) -> bytes:
    if isinstance(value, np.ndarray):
        assert value.flags.c_contiguous
        own = struct.pack(f"{1 + value.ndim}q", value.ctypes.data, *value.shape)
    else:
        own = struct.pack("q", value) if isinstance(value, int) else np.array(value).tobytes()
    return own.ljust(8 * _WORDS_A_FIELD, b"\0")


class Pinned:
    """Keeps a named tuple alive at `address`. Kernels read its fields by their names."""

    def __init__(self, fields: tuple[Any, ...]) -> None:
        self._fields, self._words = fields, np.frombuffer(b"".join(map(_words, fields)), np.int64)
        self.address = self._words.ctypes.data

    def __reduce__(self) -> tuple[Any, ...]:
        return Pinned, (self._fields,)  # a copy has addresses of its own

    @property
    def _numba_type_(self) -> _PinnedType:
        return _PinnedType(self._fields)


@register_model(_PinnedType)
class _PinnedModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _PinnedType) -> None:
        super().__init__(manager, kind, _WORD.as_pointer())


@unbox(_PinnedType)
def _from_address(_: Any, address: Any, call: Any) -> Any:
    return NativeValue(
        call.builder.bitcast(call.pyapi.long_as_voidptr(address), _WORD.as_pointer())
    )


@infer_getattr
class _Fields(AttributeTemplate):
    key = _PinnedType

    def generic_resolve(self, kind: _PinnedType, name: str) -> Any:  # type: ignore[override]
        return kind.fields.get(name)


@lower_getattr_generic(_PinnedType)
def _read(context: Any, builder: Any, kind: _PinnedType, words: Any, name: str) -> Any:
    # The loops of these kernels are short and wide: unrolled, they compile and run more slowly.
    builder.function.attributes.add("optsize")
    field, first = kind.fields[name], list(kind.fields).index(name) * _WORDS_A_FIELD

    def word(number: int, of: Any) -> Any:
        address = builder.gep(words, [_WORD(first + number)])
        value = builder.load(builder.bitcast(address, of.as_pointer()))
        value.set_metadata("invariant.load", builder.module.add_metadata([]))
        return value

    if not isinstance(field, types.Array):
        return word(0, context.get_data_type(field))
    item = context.get_data_type(field.dtype)
    shape = [word(1 + axis, _WORD) for axis in range(field.ndim)]
    strides = [_WORD(context.get_abi_sizeof(item))]
    for length in shape[:0:-1]:
        strides.insert(0, builder.mul(strides[0], length))
    array = context.make_array(field)(context, builder)
    shape, steps = (cgutils.pack_array(builder, each) for each in (shape, strides))
    return populate_array(
        array, word(0, item.as_pointer()), shape, steps, strides[-1], None
    )._getvalue()
