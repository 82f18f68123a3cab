"""
The provers: searches that turn a goal into steps for the checker, or give up.

None of them is trusted. :mod:`.prover_table` orders them.
"""
