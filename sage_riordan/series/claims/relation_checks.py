"""
Proving or refuting one congruence or one inequality, on one polyhedron of its range.

The values are compared for a moment, since most false claims end there. The checker's rules then
decide the claim, however far out it fails. If they cannot, more values are compared.
"""

from __future__ import annotations

from sage.rings.padics.precision_error import PrecisionError

from ...base.support.bounded import GaveUp, budget
from ...base.support.poles import Pole
from ...base.support.truth import NO, UNDECIDED, YES
from ...logic.checker import Derivation
from ...logic.goals import Counterexample
from ...provers.prover_table import Accepted
from ...provers.relation_provers import by_relation_provers
from ...text.syntax.building import letters
from ...text.terms.real_floors import is_real_formula
from .findings import Outcome
from .rule_checks import RuleCheck, has_values_only

#: The values are compared on at most so many rows: before the provers for so many seconds, and after them.
_FIRST_ROWS, _FIRST_SECONDS = 32, 0.1
_ROWS, _SECONDS = 20000, 2
#: The provers get this share of the time.
_SHARE = 0.9


class RelationCheck(RuleCheck):
    """A check of a goal that is no equation."""

    def _compared(self, rows: int, seconds: float) -> Outcome | None:
        failure = self.values.first_failure(
            int(min(rows, self._subject.known_rows() + _FIRST_ROWS)), seconds
        )
        self._require_no_pole(self.values.pole)
        return None if failure is None else Outcome(NO, failure)

    def _obstacle(self) -> str:
        """Return what puts the goal out of reach, if its form shows that."""
        nodes = [node for tree in self.goal for node in tree.walk()]
        if any(node[:2] == ("call", "isprime") for node in nodes):
            return (
                "a claim for all primes is out of reach; it can be proved for one prime at a time"
            )
        if any(node.kind == "congruence" and letters(node.parts[2]) for node in nodes):
            return (
                "a modulus that varies is out of reach; it can be proved for one modulus at a time"
            )
        if is_real_formula(self.difference) or has_values_only(self.difference):
            return "it has irrational numbers; squaring both sides may remove them"
        return ""

    def _decided(self) -> Outcome:
        if obstacle := self._obstacle():
            return Outcome(UNDECIDED, reason=obstacle)
        derivation = Derivation(self.language)
        try:
            with budget(share=_SHARE):
                position = by_relation_provers(derivation, self.goal)
                derivation.confirm(position)
        except Counterexample as error:
            return self._confirmed(Outcome(NO, error.point))
        except (GaveUp, PrecisionError, Pole) as error:
            return Outcome(UNDECIDED, reason=str(error))
        return Outcome(YES, accepted=Accepted(derivation, position))

    def outcome(self) -> Outcome:
        found = (
            self._compared(_FIRST_ROWS if self.frame.letters else 1, _FIRST_SECONDS)
            or self._decided()
        )
        if found.truth is UNDECIDED and self.frame.letters:
            return self._compared(_ROWS, _SECONDS) or found
        return found
