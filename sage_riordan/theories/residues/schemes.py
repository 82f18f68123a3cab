r"""
Linear schemes: functions of some natural numbers modulo `p^a`, which are read off their digits in base `p`.

A state is a *key* and a vector. A letter, which has one digit of each index, takes the key to another and
multiplies the vector by a matrix. The value at the indices read so far is the product of the vector with the
*weights* of its key. There are finitely many keys, so there are finitely many states.

Entries are floats, which BLAS multiplies fast. They are exact, as no sum of products reaches `2^{53}`.
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from functools import lru_cache, reduce
from math import prod
from typing import Any, Callable, NamedTuple

import numpy
from sage.rings.finite_rings.integer_mod_ring import IntegerModRing
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing

from ...base.support.bounded import require_time
from .automata import Automaton, Letter, TooLargeScheme, explored, letters_of

#: An array of NumPy.
Array = Any
#: A polynomial in several variables, by the exponents of its terms.
Monomials = Mapping[tuple[int, ...], int]
State = tuple[Hashable, Array]
#: A vector may have so many entries, and the power of a polynomial for one digit so many.
LARGEST_VECTOR, _LARGEST_KERNEL = 1200, 10**5
#: A scheme keeps so many entries of its matrices.
_KEPT_ENTRIES = 2**24


class Modulus(NamedTuple):
    prime: int
    power: int

    @property
    def value(self) -> int:
        return self.prime**self.power


class Linear(NamedTuple):
    """An integer linear function of the indices."""

    slopes: tuple[int, ...]
    constant: int = 0

    def at_digits(self, letter: Letter) -> int:
        return sum(slope * digit for slope, digit in zip(self.slopes, letter))


def require_exact_floats(size: int, modulus: Modulus) -> None:
    if size > LARGEST_VECTOR:
        raise TooLargeScheme(f"its scheme would have matrices of {size} by {size} entries")
    if size * modulus.value**2 >= 2**53:
        raise TooLargeScheme(
            f"its automaton would have {modulus.prime} transitions from each state, and residues up to {modulus.value}"
        )


class Scheme:
    """A function modulo a prime power. One that needs its keys alone has the vector `(1)`, and no matrices."""

    first_key: Hashable
    first_vector: Array = numpy.ones(1)

    def __init__(self, modulus: Modulus) -> None:
        self.modulus, self.prime = modulus, modulus.prime

    def step(self, key: Any, letter: Letter) -> tuple[Hashable, Array | None]:
        """Return the key after one more letter, and the matrix."""
        raise NotImplementedError

    def weights(self, key: Any) -> Array:
        raise NotImplementedError

    def after(self, state: State, letter: Letter) -> State:
        key, matrix = self.step(state[0], letter)
        return key, state[1] if matrix is None else matrix.dot(state[1]) % self.modulus.value

    def value(self, state: State) -> int:
        return int(self.weights(state[0]).dot(state[1])) % self.modulus.value

    def at(self, letters: Sequence[Letter]) -> int:
        return self.value(reduce(self.after, letters, (self.first_key, self.first_vector)))

    def automaton(self, width: int) -> Automaton:
        letters = letters_of(self.prime, width)
        return explored(
            self.prime,
            width,
            (self.first_key, self.first_vector),
            lambda state, i: self.after(state, letters[i]),
            self.value,
            lambda state: (state[0], state[1].tobytes()) if state[1].any() else None,
            len(self.first_vector) ** 2 + 1,
        )


class Sign(Scheme):
    """1 where a ``form`` is at least 0, and else 0. Its key is the form over the power of `p`, rounded down."""

    def __init__(self, modulus: Modulus, form: Linear) -> None:
        super().__init__(modulus)
        self._form, self.first_key = form, form.constant

    def step(self, key: int, letter: Letter) -> tuple[int, None]:
        return (self._form.at_digits(letter) + key) // self.prime, None

    def weights(self, key: int) -> Array:
        return numpy.array([float(key >= 0)])


class PowerTest(Scheme):
    """1 where a ``form`` is a power of `p^j`, and else 0. Its key is a carry, and the digits of the form so far."""

    def __init__(self, modulus: Modulus, form: Linear, j: int) -> None:
        super().__init__(modulus)
        # The digits are told by their number modulo j while all are 0; then by "one" or "other".
        self._form, self._j, self.first_key = form, j, (form.constant, 0)

    def step(
        self, key: tuple[int, int | str], letter: Letter
    ) -> tuple[tuple[int, int | str], None]:
        carry, digit = divmod(self._form.at_digits(letter) + key[0], self.prime)
        seen = key[1]
        if digit:
            return (carry, "one" if (seen, digit) == (0, 1) else "other"), None
        return (carry, seen if isinstance(seen, str) else (seen + 1) % self._j), None

    def weights(self, key: tuple[int, int | str]) -> Array:
        while key[0] > 0:
            key, _ = self.step(key, ())
        return numpy.array([float(key == (0, "one"))])


class Periodic(Scheme):
    """A ``function`` that has a ``period`` in each index that is ``used``. Its key has their remainders, and that of the power of `p`."""

    def __init__(
        self,
        modulus: Modulus,
        function: Callable[[Sequence[int]], int],
        used: Sequence[bool],
        period: int,
    ) -> None:
        super().__init__(modulus)
        self._function, self._used, self._period = function, used, period
        self.first_key = (0,) * len(used), 1 % period

    def step(self, key: tuple[Sequence[int], int], letter: Letter) -> tuple[Hashable, None]:
        indices, unit = key
        found = (
            (n + unit * digit * used) % self._period
            for n, digit, used in zip(indices, letter, self._used)
        )
        return (tuple(found), unit * self.prime % self._period), None

    def weights(self, key: tuple[Sequence[int], int]) -> Array:
        return numpy.array([float(self._function(key[0]) % self.modulus.value)])


class UnitPower(Scheme):
    """A ``base`` that is prime to `p`, to the power of a ``form``. Its key is the base to the power of `p`."""

    def __init__(self, modulus: Modulus, base: int, form: Linear) -> None:
        super().__init__(modulus)
        require_exact_floats(1, modulus)
        self._form, self.first_key = form, base
        self.first_vector = numpy.array([float(pow(base, form.constant, modulus.value))])

    def step(self, key: int, letter: Letter) -> tuple[int, Array]:
        factor = pow(key, self._form.at_digits(letter), self.modulus.value)
        return pow(key, self.prime, self.modulus.value), numpy.array([[float(factor)]])

    def weights(self, key: int) -> Array:
        return numpy.ones(1)


class _Key(NamedTuple):
    level: int
    orders: tuple[int, ...]
    exponents: tuple[int, ...]


def _degrees(p: Monomials) -> list[int]:
    return [max(exponents) for exponents in zip(*p)]


class Coefficients(Scheme):
    r"""
    The coefficient of `x^m` in `Q \prod_j B_j^{e_j}`, in one variable or more, after Rowland and Zeilberger.

    The ``orders`` `m` and the exponents `e_j` are linear in the indices, and each polynomial `B_j` starts with 1.
    After some digits, what is left of an order or an exponent is `M` times its form in the remaining digits,
    plus `M` times a carry. The vector is `Q`, which takes in the rest. `M` grows from 1 to `p^{a-1}`, one
    *level* with each digit. From there on, `B^{pM}(x) \equiv B^M(x^p)` modulo `p^a`. So only the terms of `Q` whose
    exponents are multiples of `p` count, `x^p` becomes `x`, and the degree of `Q` stays bounded.
    """

    def __init__(
        self,
        modulus: Modulus,
        top: Monomials,
        powers: Sequence[tuple[Monomials, Linear]],
        orders: Sequence[Linear],
    ) -> None:
        super().__init__(modulus)
        self._orders, self._exponents = orders, [form for _, form in powers]
        self._top_level, M = modulus.power - 1, modulus.value // self.prime
        degrees = [sum(_degrees(base)[i] for base, _ in powers) for i in range(len(orders))]
        self._shape = [own + M * (1 + degree) + 1 for own, degree in zip(_degrees(top), degrees)]
        self._kernel_shape = [(modulus.value - M) * degree + 1 for degree in degrees]
        require_exact_floats(size := prod(self._shape), modulus)
        if (count := prod(self._kernel_shape)) > _LARGEST_KERNEL:
            raise TooLargeScheme(
                f"its scheme modulo {modulus.value} would need a polynomial of {count} terms for each digit"
            )
        self._bases = [self._in_one_variable(base) for base, _ in powers]
        self.first_key = _Key(
            0, tuple(f.constant for f in orders), tuple(f.constant for f in self._exponents)
        )
        vector = numpy.zeros(self._shape)
        for exponents, c in top.items():
            vector[exponents] = c % modulus.value
        self.first_vector = vector.ravel()
        self._matrix = lru_cache(max(_KEPT_ENTRIES // size**2, 2))(self._new_matrix)
        self._step = lru_cache(max(_KEPT_ENTRIES // size**2, 2))(self._new_step)
        self._weights: dict[Hashable, Array] = {}

    def _in_one_variable(self, p: Monomials) -> Any:
        """Return a polynomial under Kronecker's substitution, with room for its powers."""
        strides = [prod(self._kernel_shape[i + 1 :]) for i in range(len(self._shape))]
        ring = PolynomialRing(IntegerModRing(self.modulus.value), "x")
        return ring(
            {
                sum(e * stride for e, stride in zip(exponents, strides)): c
                for exponents, c in p.items()
            }
        )

    def _new_matrix(
        self, exponents: tuple[int, ...], stride: int, offsets: tuple[int, ...]
    ) -> Array:
        """Return the map that multiplies `Q` by powers of the bases, and takes its terms at ``stride`` `i +` ``offsets``."""
        require_time()
        kernel = numpy.zeros(prod(self._kernel_shape))
        powers = [base**e for base, e in zip(self._bases, exponents)]
        terms = list(map(int, reduce(lambda a, b: a * b, powers).list())) if powers else [1]
        kernel[: len(terms)] = terms
        kernel = numpy.pad(
            kernel.reshape(self._kernel_shape), (0, 1)
        )  # its last entries stand for all the zeros
        places, count = [], len(self._shape)
        for axis, (size, length, offset) in enumerate(
            zip(self._shape, self._kernel_shape, offsets)
        ):
            place = stride * numpy.arange(size)[:, None] + offset - numpy.arange(size)[None, :]
            place[(place < 0) | (place >= length)] = length
            places.append(
                place.reshape([size if i % count == axis else 1 for i in range(2 * count)])
            )
        return kernel[tuple(places)].reshape(prod(self._shape), -1)

    def _new_step(self, key: _Key, letter: Letter) -> tuple[_Key, Array]:
        p, M = self.prime, self.prime**key.level
        # An order is rounded up, and Q makes up for that by a power of x.
        orders = [
            divmod(-form.at_digits(letter) - c, p) for form, c in zip(self._orders, key.orders)
        ]
        exponents = [
            divmod(form.at_digits(letter) + c, p) for form, c in zip(self._exponents, key.exponents)
        ]
        stride = p if key.level == self._top_level else 1
        matrix = self._matrix(
            tuple(M * r for _, r in exponents), stride, tuple(-M * r for _, r in orders)
        )
        level = min(key.level + 1, self._top_level)
        return _Key(level, tuple(-q for q, _ in orders), tuple(q for q, _ in exponents)), matrix

    def step(self, key: _Key, letter: Letter) -> tuple[_Key, Array]:
        return self._step(key, letter)

    def _of_constants(self, orders: tuple[int, ...], exponents: tuple[int, ...]) -> Array:
        """Return the weights for `[x^{orders}] Q \\prod B^{M e}`. Each step takes one digit off the orders."""
        p, M, path = self.prime, self.prime**self._top_level, []
        while (orders, exponents) not in self._weights and min(orders) >= 0 and any(orders):
            matrix = tuple(M * (e % p) for e in exponents), p, tuple(m % p for m in orders)
            path.append(((orders, exponents), matrix))
            orders, exponents = tuple(m // p for m in orders), tuple(e // p for e in exponents)
        found = self._weights.get((orders, exponents))
        if found is None:
            found = numpy.zeros(len(self.first_vector))
            found[0] = not any(orders)
        for name, matrix in reversed(path):
            found = self._weights[name] = found.dot(self._matrix(*matrix)) % self.modulus.value
        return found

    def weights(self, key: _Key) -> Array:
        if key not in self._weights:
            if key.level < self._top_level:
                following, matrix = self.step(key, ())
                self._weights[key] = self.weights(following).dot(matrix) % self.modulus.value
            else:
                M = self.prime**key.level
                self._weights[key] = self._of_constants(
                    tuple(M * m for m in key.orders), key.exponents
                )
        return self._weights[key]
