"""
Sequences modulo an integer.

``cycles`` has those that are periodic. ``schemes`` has those that are read off the digits of their indices,
``diagonals`` brings an algebraic series to that form, and ``scheme_sums`` sums over an index. ``automata``
turns a scheme into a finite automaton, which decides a claim for all indices.
"""
