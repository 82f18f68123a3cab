"""
Remove each side condition of the checker in turn, and see that a test fails.

Usage: ``mutants.py JOBS TESTS...``, as ``make audit`` calls it. The side conditions are each call of
``require``, each ``raise`` of a refusal, and the tests in ``OTHER_CONDITIONS``.
"""

import ast
import importlib
import importlib.machinery
import multiprocessing
import multiprocessing.connection
import os
import sys
from pathlib import Path

import pytest

LOGIC = Path(__file__).resolve().parent.parent / "sage_riordan" / "logic"

#: The conditions that choose between two cases, and so are no call of ``require``: their text, and a weaker one.
OTHER_CONDITIONS = [
    ("gamma_classes", "not ring.is_never_whole(top)", "False"),
    ("gamma_classes", "not self._cell.decides(whole)", "False"),
    ("gamma_classes", "not self._cell.decides(m)", "False"),
    ("gamma_classes", "int(cell.decides(m.times(-1)))", "1"),
    ("gamma_classes", "is_settled_nonzero(ring, base, cell)", "True"),
    ("summands", "not cell.implies(count)", "False"),
    ("summands", "inside.implies(top)", "True"),
    ("index_ring", "rational not in ZZ and", ""),
    ("index_ring", "bool(set(own).difference(*others))", "True"),
    ("index_ring", "() in terms and", "() not in terms or"),
    ("index_ring", "QQ(c / terms[()]) > 0", "True"),
    ("coefficient_laws", "c if is_power else None", "c"),
    ("coefficient_laws", "len(kinds) > 1", "False"),
    ("coefficient_laws", "and _is_linear(inner := simplest(series.argument))", "and (inner := series.argument)"),
    ("coefficient_laws", "compare(series.working, s, series) is YES", "True"),
    ("linear_families", "-inf if column.H else cell.least(column.m)", "cell.least(column.m)"),
    ("linear_families", "sum(own.values()) != 1", "not own"),
    ("rays", "is_settled_nonzero(self._ring, f, self._cell)", "None"),
    ("factor_reading", "self._require_nonzero(factor.base, cell)", "None"),
    ("factor_reading", "self._require_nonzero(term.rational, cell)", "None"),
    ("factor_reading", "self._require_nonzero(base, scope.cell.given(power.opposite()))", "None"),
    ("inference", "if term.units == units", ""),
    ("inference", "drops_units: bool = False", "drops_units: bool = True"),
    ("translation", "doubt is not None and found", "False"),
    ("endings", "1 + max(", "1 + 0 * max("),
    ("endings", "order *= bottom", "order *= 1"),
    ("endings", "cell.decides(factor.m.plus(bottom - top - 1))", "True"),
    ("induction_rule", "start + height", "start + 1"),
    ("induction_rule", "only_if(negative(c), moved(whole, dict(move.slopes)))", "negative(c)"),
    ("induction_rule", "only_if(excess(step, own)[0], own.range)", "excess(step, own)[0]"),
    ("induction_rule", "only_if(D, whole)", "D"),
    ("induction_rule", "has_sign(step, lead, 1, used)", "has_sign(step, lead, 0, used)"),
    ("factor_reading", "> 1 and constant in ZZ and base and not ring.indices(base)", "> 1 and base and not ring.indices(base)"),
    ("factor_reading", "> 1 and constant in ZZ and base and not ring.indices(base)", "> 1 and constant in ZZ and not ring.indices(base)"),
    ("factor_reading", "> 1 and constant in ZZ and base and not ring.indices(base)", "> 1 and constant in ZZ and base"),
    ("families", "condition is not None and not self._at(only_if(1, condition), entry, cell)", "False"),
    ("families", "if all(map(cell.decides, t.conditions))", ""),
    ("families", "min(cell.least(form) for cell in cells)", "max(cell.least(form) for cell in cells)"),
    ("families", "any(cell.implies(wall.opposite()) for wall in walls)", "any(not cell.implies(wall) for wall in walls)"),
    ("name_reading", "and name not in values", ""),
    ("inference", ", *self.reading.recurrences)", ")"),
    ("congruences", "None if value % scale else", ""),
    ("congruences", "None if None in (first, second) else IMPLICATIONS[claim.value](first, second)", "IMPLICATIONS[claim.value](bool(first), bool(second))"),
    ("period_rule", "high - low < SHORT_RAY", "high == low"),
    ("period_rule", "len(parts) == 1 and parts[0].is_zero", "parts[0].is_zero"),
    ("period_rule", "max(low, *starts)", "low"),
    ("period_rule", "len(parts) == sums[0].scale == 1", "True"),
    ("periodic_sums", "(term.degree + 1) *", ""),
    ("periodic_sums", "if term.degree else 1", "if False else 1"),
    ("automaton_rule", "None if v < 0 else", ""),
    ("automaton_rule", "self._step.ring.affine(f)", "None"),
    ("digit_sums", "self._more_digits(term))", "0 * self._more_digits(term))"),
    ("sign_rules", "and (1 in row or not least)", ""),
    ("sign_rules", "for i in range(stride)", "for i in range(1)"),
    ("term_signs", "ring.value(ring.one * top / bottom) < 0", "False"),
    ("term_signs", "() in terms and all(c / terms[()] > 0 for c in terms.values())", "() in terms"),
    ("cycles", "any(gcd(int(lead(n)), m) > 1 for n in range(m))", "False"),
    ("cycles", "gcd(_denominator(fraction[1].list()), m) > 1", "False"),
    ("cycles", "gcd(_denominator([c for p in others for c in p.coefficients()]), m) > 1", "False"),
    ("diagonals", "not found.has_residues(prime)", "False"),
    ("schemes", "size * modulus.value**2 >= 2**53", "False"),
    ("certificate_format", "derivation.confirm(found[0])", "None"),
]  # fmt: skip


def _is_refusal(node):
    call = node.exc if isinstance(node, ast.Raise) else getattr(node, "value", None)
    name = getattr(func := getattr(call, "func", None), "id", None) or getattr(func, "attr", None)
    is_statement = isinstance(node, (ast.Raise, ast.Expr))
    return is_statement and name in (
        "require",
        "require_covered_by",
        "Refusal",
        "Counterexample",
        "NoInteger",
        "NoValue",
        "Uncancelled",
        "_Undecided",
        "_NoSign",
    )


def mutants():
    """Iterate over the name of each mutant, its file and its source."""
    for path in sorted(LOGIC.glob("*.py")):
        source = path.read_text("utf-8")
        lines = source.splitlines()
        for node in filter(_is_refusal, ast.walk(ast.parse(source))):
            kept = [
                *lines[: node.lineno - 1],
                " " * node.col_offset + "pass",
                *lines[node.end_lineno :],
            ]
            yield f"{path.name}:{node.lineno}", path, "\n".join(kept)
    for module, old, new in OTHER_CONDITIONS:
        (path,) = LOGIC.parent.rglob(f"{module}.py")
        source = path.read_text("utf-8")
        if source.count(old) != 1:
            raise SystemExit(f"{module}.py does not have this once: {old}")
        yield f"{module}.py: {old} as {new}", path, source.replace(old, new)


def run_tests(path, source, tests):
    """Exit with the status of the tests, run with this source for one file. Those that name it come first."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    sys.dont_write_bytecode = True
    load = importlib.machinery.SourceFileLoader.get_code

    def get_code(loader, name):
        is_mutant = Path(loader.path).resolve() == path
        return compile(source, loader.path, "exec") if is_mutant else load(loader, name)

    importlib.machinery.SourceFileLoader.get_code = get_code
    tests = sorted(
        tests, key=lambda test: path.stem not in Path(test).read_text("utf-8").split('"""')[1]
    )
    os._exit(int(pytest.main(["-x", "-q", "-p", "no:cacheprovider", *tests])))


def main(jobs, tests):
    importlib.import_module("sage.all")  # once, for all the processes
    context, survivors = multiprocessing.get_context("fork"), []
    pending, running = [("no change", Path(), ""), *mutants()], {}
    count = len(pending) - 1
    while pending or running:
        while pending and len(running) < jobs:
            name, path, source = pending.pop(0)
            process = context.Process(target=run_tests, args=(path, source, tests))
            process.start()
            running[process.sentinel] = name, process
        for sentinel in multiprocessing.connection.wait(running):
            name, process = running.pop(sentinel)
            process.join()
            wanted = pytest.ExitCode.OK if name == "no change" else pytest.ExitCode.TESTS_FAILED
            if process.exitcode != wanted:
                survivors.append(name)
                print(f"status {process.exitcode} with {name}", flush=True)
    print(f"{count} side conditions were removed in turn; {len(survivors)} did not fail a test")
    return bool(survivors)


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]), sys.argv[2:]))
