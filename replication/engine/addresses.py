"""Code and memory by address, so that an algorithm is compiled once and not once per objective."""

from typing import Any

import numba
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic
from numba.np.arrayobj import populate_array


def address_of(function: Any, result: Any, *arguments: Any) -> int:
    """Compile a function for these types, and return where its machine code starts."""
    function = numba.typeof(function).dispatcher  # the one that compiled code would call
    function.compile(arguments)
    code = function.overloads[arguments]
    if code.signature.return_type != result:
        raise TypeError(f"{function.__name__} returns {code.signature.return_type}, not {result}")
    return int(code.library.get_pointer_to_function(code.fndesc.llvm_func_name))


@intrinsic
def call(_: Any, address: Any, like: Any, arguments: Any) -> Any:
    """Call what `address_of` returned. `like` is any value of the result's type, or None."""
    result = types.unliteral(like)

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        convention = context.call_conv
        pointer = convention.get_function_type(result, arguments.types).as_pointer()
        status, value = convention.call_function(
            builder,
            builder.inttoptr(values[0], pointer),
            result,
            arguments.types,
            cgutils.unpack_tuple(builder, values[2]),
        )
        with cgutils.if_unlikely(builder, status.is_error):
            convention.return_status_propagate(builder, status)
        return value

    return result(types.int64, result, arguments), emit


@intrinsic
def array_at(_: Any, address: Any, like: Any, shape: Any) -> Any:
    """View memory as an array of this shape, whose entries have the type of `like`."""
    kind = types.Array(types.unliteral(like), len(shape), "C")

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        entry, sizes = context.get_data_type(kind.dtype), cgutils.unpack_tuple(builder, values[2])
        strides = [ir.IntType(64)(context.get_abi_sizeof(entry))]
        for size in reversed(sizes[1:]):
            strides.insert(0, builder.mul(strides[0], size))
        array = context.make_array(kind)(context, builder)
        data = builder.inttoptr(values[0], entry.as_pointer())
        populate_array(array, data, sizes, strides, itemsize=strides[-1], meminfo=None)
        return array._getvalue()

    return kind(types.int64, like, types.UniTuple(types.int64, len(shape))), emit


@intrinsic
def start_of(_: Any, array: Any) -> Any:
    """The address of a contiguous array's first entry."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        data = context.make_array(array)(context, builder, values[0]).data
        return builder.ptrtoint(data, ir.IntType(64))

    return (types.int64(array), emit) if array.layout == "C" else None


@intrinsic
def call_python(_: Any, identity: Any, arguments: Any) -> Any:
    """Call the Python object with this `id` on a tuple of integers. It may raise."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        python = context.get_python_api(builder)
        boxed = [python.long_from_longlong(v) for v in cgutils.unpack_tuple(builder, values[1])]
        result = python.call_function_objargs(builder.inttoptr(values[0], python.pyobj), boxed)
        for integer in boxed:
            python.decref(integer)
        with cgutils.if_unlikely(builder, cgutils.is_null(builder, result)):
            context.call_conv.return_exc(builder)
        python.decref(result)
        return context.get_dummy_value()

    return types.none(types.int64, arguments), emit


@intrinsic
def allow_interrupt(_: Any) -> Any:
    """Raise KeyboardInterrupt if Ctrl-C was pressed."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        kind = ir.FunctionType(ir.IntType(32), [])
        check = cgutils.get_or_insert_function(builder.module, kind, "PyErr_CheckSignals")
        with cgutils.if_unlikely(builder, cgutils.is_not_null(builder, builder.call(check, []))):
            context.call_conv.return_exc(builder)
        return context.get_dummy_value()

    return types.none(), emit
