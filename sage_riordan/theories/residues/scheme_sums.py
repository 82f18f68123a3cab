"""
The scheme of a sum of products, over some of the indices.

The vectors of a product multiply as tensors, and a sum over an index is a sum over each of its digits. That
gives a huge scheme, of which a small part is used. So it is cut down to the span of the vectors that can be reached.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from functools import reduce
from math import prod
from typing import Callable

import numpy
from sage.rings.integer_ring import ZZ

from ...base.support.bounded import require_time
from .automata import Letter, TooLargeScheme, letters_of
from .schemes import Array, Modulus, Scheme, State, require_exact_floats

#: A tensor may have so many entries, and a span so many generators.
_LARGEST_TENSOR, _MOST_GENERATORS = 10**5, 400


class Matrices(Scheme):
    """A scheme with one key: its first ``vector``, a matrix for each letter, and its ``weights``. Each entry of a vector has one of the ``moduli``."""

    first_key = None

    def __init__(
        self,
        modulus: Modulus,
        vector: Array,
        matrices: dict[Letter, Array],
        weights: Array,
        moduli: Array,
    ) -> None:
        super().__init__(modulus)
        self.first_vector, self.matrices, self._weights, self.moduli = (
            vector,
            matrices,
            weights,
            moduli,
        )

    def step(self, key: None, letter: Letter) -> tuple[None, Array]:
        return None, self.matrices[letter]

    def after(self, state: State, letter: Letter) -> State:
        return None, self.matrices[letter].dot(state[1]) % self.moduli

    def weights(self, key: None) -> Array:
        return self._weights

    def table(self, size: int) -> Array:
        """Return the values in two indices below ``size``: the weights after each high half of the digits, times the vector of each low half."""
        p, m, length = self.prime, self.modulus.value, len(ZZ(size - 1).digits(self.prime))
        low, high = self.first_vector[None, None, :], self._weights[None, None, :]
        for _ in range(length // 2):
            rows = (
                numpy.concatenate([low.dot(self.matrices[i, j].T) for j in range(p)], 1)
                for i in range(p)
            )
            low = numpy.concatenate(list(rows)) % m
        for place in reversed(range(length // 2, length)):
            later = (
                numpy.array([[high.dot(self.matrices[i, j]) for j in range(p)] for i in range(p)])
                % m
            )
            side, count = p * len(high), -(-size // p**place)
            high = later.transpose(2, 0, 3, 1, 4).reshape(side, side, len(self._weights))[
                :count, :count
            ]
        side = len(high) * len(low)
        return (
            numpy.tensordot(high, low, (2, 2))
            .transpose(0, 2, 1, 3)
            .reshape(side, side)[:size, :size]
            % m
        )


class _Span:
    """
    A module over the integers modulo `p^a`, by generators in echelon form.

    The pivot of each is an entry with the least power of `p`, and the later ones are 0 there. So a vector lies
    in the module just if these, in turn, reduce it to 0.
    """

    def __init__(self, modulus: Modulus) -> None:
        self._modulus = modulus.value
        self.rows: list[tuple[Array, int]] = []

    def reduced(self, vectors: Sequence[Array]) -> tuple[Array, Array]:
        """Return what is left of some vectors, and the multiples of the rows that were taken off. Short ones end in zeros."""
        rest = numpy.zeros(
            (len(vectors), max(map(len, [*vectors, *(row for row, _ in self.rows)]), default=0))
        )
        for line, vector in zip(rest, vectors):
            line[: len(vector)] = vector
        multiples = numpy.zeros((len(vectors), len(self.rows)))
        for i, (row, pivot) in enumerate(self.rows):
            multiples[:, i] = rest[:, pivot] % self._modulus // row[pivot]
            if len(lines := multiples[:, i].nonzero()[0]):
                require_time()
                rest[lines, : len(row)] -= multiples[lines, i, None] * row
        return rest % self._modulus, multiples

    def add(self, vector: Array) -> bool:
        """Take in a vector, and return whether the module has grown."""
        pending, has_grown = [vector], False
        while pending:
            ((rest,), _) = self.reduced([pending.pop()])
            if not rest.any():
                continue
            # A row that did not clear its pivot has a higher power of p. It gives way, and so do the later ones.
            kept = next(
                (i for i, (_, pivot) in enumerate(self.rows) if rest[pivot]), len(self.rows)
            )
            pending += (row for row, _ in self.rows[kept:][::-1])
            powers = numpy.gcd(rest.astype(numpy.int64), self._modulus)
            pivot = int(powers.argmin())
            unit = pow(int(rest[pivot]) // int(powers[pivot]), -1, self._modulus)
            self.rows[kept:] = [(rest * unit % self._modulus, pivot)]
            has_grown = True
        if len(self.rows) > _MOST_GENERATORS:
            raise TooLargeScheme(
                f"the scheme of its sum would have more than {_MOST_GENERATORS} sequences"
            )
        return has_grown


def _on_its_span(
    modulus: Modulus,
    first: Array,
    step: Callable[[Array, Letter], Array],
    value: Callable[[Array], int],
    letters: Sequence[Letter],
) -> Matrices:
    """Return the scheme that has the coordinates of the vectors that ``step`` reaches."""
    require_exact_floats(_MOST_GENERATORS + 1, modulus)
    span, pending = _Span(modulus), [first]
    while pending:
        new = [vector for vector in span.reduced(pending)[0] if vector.any() and span.add(vector)]
        pending = [step(vector, letter) for vector in new for letter in letters]
    rows = [row for row, _ in span.rows]
    matrices = {
        letter: span.reduced([step(row, letter) for row in rows])[1].T for letter in letters
    }
    moduli = numpy.array(
        [modulus.value // row[pivot] for row, pivot in span.rows]
    )  # these times the rows are 0
    return Matrices(
        modulus,
        span.reduced([first])[1][0],
        matrices,
        numpy.array(list(map(value, rows)), float),
        moduli,
    )


def _transposed(scheme: Matrices) -> Matrices:
    """Return the scheme that reads the digits backwards, on the span of the weights."""
    m, first = scheme.modulus.value, scheme.first_vector
    return _on_its_span(
        scheme.modulus,
        scheme.weights(None),
        lambda weights, letter: weights.dot(scheme.matrices[letter]) % m,
        lambda weights: int(weights.dot(first)) % m,
        list(scheme.matrices),
    )


class _Tensors:
    """A sum of the products of some ``factors``. Its vector has one tensor for each tuple of keys that is met."""

    def __init__(self, factors: Sequence[Scheme], summed: int) -> None:
        self._factors, self._modulus = factors, factors[0].modulus.value
        self._shape = [len(factor.first_vector) for factor in factors]
        if (size := prod(self._shape)) > _LARGEST_TENSOR:
            raise TooLargeScheme(
                f"the scheme of its sum modulo {self._modulus} would have vectors of {size} entries"
            )
        self._size, self._summed_letters = size, letters_of(factors[0].prime, summed)
        self._places: dict[tuple[Hashable, ...], int] = {tuple(f.first_key for f in factors): 0}
        vectors = (factor.first_vector for factor in factors)
        self.first = reduce(lambda a, b: numpy.kron(a, b) % self._modulus, vectors)

    def _parts(self, vector: Array) -> list[tuple[tuple[Hashable, ...], Array]]:
        parts, keys = vector.reshape(-1, self._size or 1), list(self._places)
        return [(keys[i], parts[i]) for i in parts.any(axis=1).nonzero()[0]]

    def _applied(self, matrices: Sequence[Array | None], tensor: Array) -> Array:
        """Return a tensor with a matrix applied along each axis. That axis then goes last, so all end where they began."""
        for size, matrix in zip(self._shape, matrices):
            tensor = tensor.reshape(size, -1).T
            tensor = tensor if matrix is None else tensor.dot(matrix.T) % self._modulus
        return tensor.ravel()

    def step(self, vector: Array, letter: Letter) -> Array:
        found: dict[int, Array] = {}
        for keys, tensor in self._parts(vector):
            require_time()
            for more in self._summed_letters:
                following, matrices = zip(
                    *(f.step(key, (*letter, *more)) for f, key in zip(self._factors, keys))
                )
                place = self._places.setdefault(following, len(self._places))
                found[place] = found.get(place, 0) + self._applied(matrices, tensor)
        whole = numpy.zeros((len(self._places), self._size))
        for place, tensor in found.items():
            whole[place] = tensor % self._modulus
        return whole.ravel()

    def value(self, vector: Array) -> int:
        weights = (
            [f.weights(key)[None, :] for f, key in zip(self._factors, keys)]
            for keys, _ in self._parts(vector)
        )
        return (
            sum(
                int(self._applied(own, tensor)[0])
                for own, (_, tensor) in zip(weights, self._parts(vector))
            )
            % self._modulus
        )


def summed_scheme(factors: Sequence[Scheme], free: int, summed: int, more_digits: int) -> Matrices:
    """
    Return the scheme of the sum of a product over its last indices, from 0 on.

    Where the product is not 0, those may have no more digits than the ``free`` ones, plus ``more_digits``.
    """
    if len(factors) > 1:  # each factor is cut down first
        least = {factor: summed_scheme([factor], free + summed, 0, 0) for factor in set(factors)}
        factors = [least[factor] for factor in factors]
    modulus, tensors = factors[0].modulus, _Tensors(factors, summed)
    found = _on_its_span(
        modulus, tensors.first, tensors.step, tensors.value, letters_of(modulus.prime, free)
    )
    weights = found.weights(None)
    for _ in range(more_digits):
        weights = weights.dot(found.matrices[(0,) * free]) % modulus.value
    # Twice transposed, it keeps only what the weights can tell apart.
    return _transposed(
        _transposed(Matrices(modulus, found.first_vector, found.matrices, weights, found.moduli))
    )


def scheme_of_total(products: Sequence[Sequence[Scheme]], modulus: Modulus, width: int) -> Matrices:
    """Return the least scheme of a sum of products, in ``width`` indices. If the sum is 0, its vectors are empty."""
    parts, letters = (
        [summed_scheme(factors, width, 0, 0) for factors in products],
        letters_of(modulus.prime, width),
    )
    ends = numpy.cumsum([len(part.first_vector) for part in parts])

    def pieces(vector: Array) -> Iterator[tuple[Matrices, Array]]:
        return zip(parts, numpy.split(vector, ends))

    def step(vector: Array, letter: Letter) -> Array:
        return numpy.concatenate(
            [[], *(part.after((None, own), letter)[1] for part, own in pieces(vector))]
        )

    def value(vector: Array) -> int:
        return sum(part.value((None, own)) for part, own in pieces(vector)) % modulus.value

    first = numpy.concatenate([[], *(part.first_vector for part in parts)])
    return _transposed(_transposed(_on_its_span(modulus, first, step, value, letters)))
