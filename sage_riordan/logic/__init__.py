r"""
The checker: the one place that accepts a claim.

A proof is a list of steps. Each has a *goal*, which is an equation, a congruence or an inequality
on a range of integer indices, and the rule by which that follows from earlier steps. The searches that find steps are not trusted.
Nothing here searches, and nothing here imports them.

Read the files in this order.

=========================== ======================================================================
:mod:`.goals`               what a step says
:mod:`.checker`             the list of accepted steps
:mod:`.proof_rules`         the rules. Those for equations come down to "this formula is 0"
:mod:`.inference`           one step, as the rules see it
:mod:`.cells`               linear inequalities among the indices
:mod:`.index_ring`          rational functions of the indices, and where they are not 0
:mod:`.summands`            terms: the meaning of a formula
:mod:`.term_values`         terms at integers
:mod:`.argument_reading`    reading the functions of the indices in a formula
:mod:`.factor_reading`      reading its factors, and where they have a value
:mod:`.families`            terms that are known by a recurrence, and how those are reduced
:mod:`.name_reading`        reading such terms
:mod:`.translation`         from a formula to its terms, with a proof that it has a value
:mod:`.vanishing`           the cases in which terms are shown to add up to 0
:mod:`.gamma_classes`       terms whose quotient is a rational function
:mod:`.coefficient_laws`    the laws of `[x^n]`, and Lagrange's formula
:mod:`.linear_families`     cancellation among the coefficients of different series
:mod:`.unfolding`           a coefficient as the sequence that it was shown to be
:mod:`.endings`             what to do with terms that do not cancel as they stand
:mod:`.fundamental_theorem` a sum as a composition of series
:mod:`.rays`                terms in one index, by their generating functions
:mod:`.congruences`         what a claim on residues says
:mod:`.residue_terms`       terms modulo an integer
:mod:`.period_rule`         a congruence in one index, by finitely many values
:mod:`.periodic_sums`       the recurrence and the period that give those
:mod:`.automaton_rule`      a congruence, by the digits of its indices
:mod:`.digit_sums`          terms as linear schemes in those digits
:mod:`.valuations`          the power of a prime in a quotient of factorials
:mod:`.sign_rules`          the two rules for inequalities
:mod:`.term_signs`          the signs of hypergeometric terms
:mod:`.term_systems`        terms in one index, as vectors that the shift acts on
:mod:`.induction_rule`      induction, for equations and for inequalities
:mod:`.restating`           other forms of a congruence or an inequality
:mod:`.certificate_format`  steps as JSON
=========================== ======================================================================
"""
