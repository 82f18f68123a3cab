"""What is left of a telescoping sum at its ends, as the checker found it."""

from __future__ import annotations

from ...provers.prover_table import Accepted
from ...text.writing.sentences import Sentence


def boundary_terms(source: Accepted) -> Sentence:
    return []
