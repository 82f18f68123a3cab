"""
A sweep for cliffs: each public method on unlike arrays, at a usual size and at ten times that.

A cost may grow as the size of the answer does, or as the algorithm's count of operations does on
numbers that grow linearly in length. What grows faster than both, with some slack, is flagged.
"""

import inspect
import multiprocessing
import os
import resource
import tempfile
import time
from functools import partial
from itertools import islice

from sage_riordan import GeneratingFunction, RiordanArray, riordan_array

# isort: split
from measure import cap_memory
from sage.misc.latex import latex
from sage.rings.rational_field import QQ

#: A run is ended after the first; and one under the second is no cliff, however it grew.
_MOST_SECONDS, _NEGLIGIBLE_SECONDS = 8, 0.5
#: Logarithmic factors and noise; and the least time that is taken as measured.
_SLACK, _RESOLUTION = 3, 0.002

#: Each array, and by how much its usual sizes are smaller, since its entries are that much longer.
ARRAYS = {
    "(1/(1-x), x/(1-x))": 1,
    "(1/(1-x-x^2), x(1+x)/(1-x-x^2)^2)": 1,
    "(1/(2-x), x/(3+x^2))": 1,
    "(1/(1-x), x^2/(1-x))": 1,
    "(1/sqrt(1-4x), (1-sqrt(1-4x))/2)": 1,
    "((1-x)^(-1/3), x(1+x)^(1/3))": 1,
    "[1, e^x-1]": 1,
    "[sec(x), tan(x)]": 1,
    "[1/(1-x), log(1+x)]": 1,
    "[exp(-x^2), 2x]": 1,
    "(1/(1-ax), x(1+bx)/(1-x))": 5,
    "[e^(ax), (e^(bx)-1)/b]": 5,
    "(1/(1-sqrt(5)x), x/(1-x-x^2))": 2,
}


def _bfile(T, n):
    with tempfile.TemporaryDirectory() as folder:
        T.write_bfile(os.path.join(folder, "b.txt"), n)


def _terms(name, *arguments):
    return lambda T, n: getattr(T, name)(*arguments)[:n]


def _block(make):
    return lambda T, n: make(T).rows(n)


def _of_series(name, *arguments):
    return lambda T, n: getattr(T.row_sums() - 1 if T.d()[0] == 1 else T.h(), name)(*arguments)[:n]


#: For each request: its usual size, the exponent of its count of operations, and the call.
SIZED = {
    "rows": (20, 2, lambda T, n: T.rows(n)),
    "iter_rows": (20, 2, lambda T, n: list(islice(T.iter_rows(), n))),
    "matrix": (20, 2, lambda T, n: T.matrix(n)),
    "table": (10, 2, lambda T, n: str(T.table(n))),
    "plot": (20, 2, lambda T, n: T.plot(n, modulus=7) and None),
    "write_bfile": (20, 2, _bfile),
    "truncation": (15, 2, lambda T, n: (~T.truncation(n)).matrix()),
    "row": (100, 1, lambda T, n: T.row(n)),
    "row_polynomial": (50, 1, lambda T, n: T.row_polynomial(n)),
    "entry": (100, 1, lambda T, n: T[2 * n, n]),
    "window": (50, 1, lambda T, n: T[2 * n : 2 * n + 5, n : n + 5]),
    "column": (100, 1, lambda T, n: T.column(5)[:n]),
    "column_iterates": (5, 3, lambda T, n: next(islice(T.column_iterates(2), n, None))),
    "diagonal": (5, 3, lambda T, n: T.diagonal(n)[:5]),
    "production_matrix": (15, 2, lambda T, n: T.production_matrix(n)),
    "three_term_recurrence": (100, 1, lambda T, n: T.three_term_recurrence(n)),
    "is_totally_positive": (6, 3, lambda T, n: T.is_totally_positive(n)),
    "shift": (20, 1, lambda T, n: T.shift(n).rows(10)),
    "inverse": (15, 2, _block(lambda T: T.inverse())),
    "product": (15, 2, _block(lambda T: T * T)),
    "power": (10, 1, lambda T, n: (T**n).rows(8)),
    "square root": (10, 2.5, _block(lambda T: T ** QQ((1, 2)))),
    "log": (10, 2.5, lambda T, n: T.log().matrix(n)),
    "vertical_half": (15, 2, _block(lambda T: T.vertical_half())),
    "horizontal_half": (15, 2, _block(lambda T: T.horizontal_half())),
    "action": (50, 1.5, lambda T, n: T("1/sqrt(1-4x)")[:n]),
    "entries_along": (20, 1.5, _terms("entries_along", (3, 1))),
    "bivariate_generating_function": (5, 3, _terms("bivariate_generating_function")),
    **{
        name: (50, 1, _terms(name))
        for name in ("f", "g", "d", "h", "row_sums", "alternating_row_sums")
    },
    **{
        name: (30, 1.5, _terms(name))
        for name in ("A_sequence", "Z_sequence", "B_sequence", "moments", "central_coefficients")
    },
    "diagonal_sums": (30, 2, _terms("diagonal_sums")),
    **{
        name: (40, 1.5, _of_series(name))
        for name in (
            "reverse",
            "exp",
            "sin",
            "arctan",
            "lambert_w",
            "derivative",
            "integral",
            "egf_to_ogf",
            "ogf_to_egf",
        )
    },
    "section": (30, 1, _of_series("section", 3)),
    "hadamard_product": (50, 1, lambda T, n: T.d().hadamard_product(T.h())[:n]),
    "far term": (500, 1, lambda T, n: T.row_sums()[n]),
    "hankel_transform": (6, 3, lambda T, n: T.row_sums().hankel_transform(n)),
    "jacobi_fraction": (6, 3, lambda T, n: T.row_sums().jacobi_fraction(n)),
}


def _unsized():
    """Return a request for each public method that takes no argument and is not above."""
    found = {"repr": repr, "latex": latex, "T * ~T": lambda T: (T * ~T).equals(T**0)}
    for cls, owner in ((RiordanArray, lambda T: T), (GeneratingFunction, lambda T: T.row_sums())):
        for name, method in inspect.getmembers(cls, inspect.isfunction):
            needed = [
                p for p in inspect.signature(method).parameters.values() if p.default is p.empty
            ]
            if (
                name[0] != "_"
                and method.__module__.startswith("sage_riordan")
                and len(needed) == 1
                and name not in SIZED
            ):
                found[f"{cls.__name__}.{name}"] = lambda T, name=name, owner=owner: repr(
                    getattr(owner(T), name)()
                )
    return found


def _size_of(value):
    if hasattr(value, "list"):
        value = value.list()
    return (
        sum(map(_size_of, value))
        if isinstance(value, (list, tuple)) and len(value) > 1
        else len(str(value))
    )


def _child(text, calls, pipe):
    cap_memory()
    for call in calls:
        limit = int(time.process_time()) + _MOST_SECONDS + 1
        resource.setrlimit(resource.RLIMIT_CPU, (limit, resource.RLIM_INFINITY))
        start = time.process_time()
        try:
            value = call(riordan_array(text))
        except (ValueError, TypeError, ArithmeticError):  # it does not apply to this array
            pipe.send(None)
        else:
            seconds = time.process_time() - start
            resource.setrlimit(resource.RLIMIT_CPU, (resource.RLIM_INFINITY,) * 2)
            pipe.send((seconds, _size_of(value)))


def _timed(text, calls):
    """Return the seconds and the size of the answer for each call, or ``None`` if it is refused."""
    results, context = [], multiprocessing.get_context("fork")
    while len(results) < len(calls):
        receiver, sender = context.Pipe(duplex=False)
        process = context.Process(target=_child, args=(text, calls[len(results) :], sender))
        process.start()
        sender.close()
        try:
            while len(results) < len(calls):
                results.append(receiver.recv())
        except EOFError:
            results.append((float(_MOST_SECONDS), 0))
        process.join()
    return results


def run_sweep(words):
    """Print the cliffs of the requests whose names contain one of ``words``, the worst first."""
    print("Sweep: the seconds at the two sizes, and the growth over what is explained.", flush=True)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    sized, unsized = (
        {name: entry for name, entry in table.items() if not words or name in words}
        for table in (SIZED, _unsized())
    )
    flags, total = [], 0
    for text, shrink in ARRAYS.items():
        sizes = {name: max(size // shrink, 2) for name, (size, _, _) in sized.items()}
        calls = [partial(sized[name][2], n=m * sizes[name]) for name in sized for m in (1, 10)]
        results = _timed(text, [*calls, *unsized.values()])
        for name, small, large in zip(sized, results[::2], results[1::2]):
            if small and large and large[0] > _NEGLIGIBLE_SECONDS:
                explained = max(large[1] / max(small[1], 1), 10 ** (sized[name][1] + 1))
                excess = large[0] / max(small[0], _RESOLUTION) / explained
                if excess > _SLACK or large[0] >= _MOST_SECONDS:
                    flags.append(
                        (
                            large[0],
                            f"{name} {10 * sizes[name]}, {text}: {small[0]:.3f} s, {large[0]:.1f} s, {excess:.1f}",
                        )
                    )
        for name, result in zip(unsized, results[len(calls) :]):
            if result and result[0] > _MOST_SECONDS / 2:
                flags.append((result[0], f"{name}, {text}: {result[0]:.1f} s"))
        total += sum(map(bool, results))
    for _, line in sorted(flags, reverse=True):
        print(f"  {line}")
    print(f"Of {total} runs, {len(flags)} are flagged. A run is ended after {_MOST_SECONDS} s.")
