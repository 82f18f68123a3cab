"""Certificates: they check anywhere, and one that is accepted has a true claim."""

import json
import re
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from random import Random

import pytest

from sage_riordan import (
    GeneratingFunctionRing,
    Triangle,
    check_certificate,
    prove,
    riordan_array,
    riordan_arrays,
    riordan_series,
)

import saved_objects
from certificates import certificate, step
from sage_names import QQ, RR, dumps, loads

S = GeneratingFunctionRing(QQ)
CATALAN, PASCAL = riordan_series.Catalan(), riordan_arrays.Pascal()
SECOND_ORDER = "T(n,k) = (k+1) T(n-1,k) + (2n-k-1) T(n-1,k-1), T(0,0) = 1"
ROW_RULE = "T(n,k) = Sum_{j=0..k} j! T(n-1,j)"

#: A proof of each kind of claim, and what it trusts.
PROOFS = {
    "a sum": (lambda: prove("Sum_{k=0..n} C(n,k)^2 = C(2n,n)"), []),
    "parameters": (lambda: prove("Sum_{k=0..n} C(a,k) C(b,n-k) = C(a+b,n)"), []),
    "telescoping": (lambda: prove("Sum_{k=0..2n} (-1)^k C(2n,k)^3 = (-1)^n (3n)!/n!^3"), []),
    "three indices": (lambda: prove("Sum_{i=0..n} Sum_{j=0..n-i} C(a,i) C(b,j) C(c,n-i-j) = C(a+b+c,n), for a >= 0, b >= 0, c >= 0, n >= 0"), []),
    "two indices": (lambda: prove("Fibonacci(m+n+1) = Fibonacci(m+1) Fibonacci(n+1) + Fibonacci(m) Fibonacci(n)"), []),
    "a root": (lambda: prove("Fibonacci(n) = (((1+sqrt(5))/2)^n - ((1-sqrt(5))/2)^n)/sqrt(5)"), []),
    "where=": (lambda: prove("Sum_{k=0..n} u(k) u(n-k) = u(n+1)", where={"u": CATALAN}), []),
    "a formula in where=": (lambda: prove("Sum_{k=0..n} u(k) = n^2", where={"u(n)": "2*n - 1 + [n = 0]"}), []),
    "several rules": (lambda: PASCAL.proof("T(n,k) = T(n-1,k-1) + T(n-1,k), T(n,0) = 1"), []),
    "an exponential array": (lambda: riordan_array("[1, e^x-1]").proof("T(n,k) = k*T(n-1,k) + T(n-1,k-1), n >= 1"), []),
    "a function": (lambda: CATALAN.proof("G.f. A(x) satisfies A(x) = 1 + x*A(x)^2."), []),
    "a helper": (lambda: CATALAN.proof("G.f.: 2/(1 + u), where u = sqrt(1 - 4*x)."), []),
    "two variables": (lambda: PASCAL.proof("G.f.: 1/(1 - x - x*y)"), []),
    "a recurrence": (lambda: S.from_recurrence("a(n) = n*a(n-1) + a(n-2)", [0, 1]).proof("a(n+2) - a(n) = (n+2)*a(n+1)"), []),
    "an algebraic series": (lambda: S.fixed_point("A(x) = 1 + x*A(x)^5").proof("a(n) = binomial(5n,n)/(4n+1)"), []),
    "a parameter of the field": (lambda: riordan_array("(1/(1-a*x), x/(1-a*x))").proof("T(n,k) = a^(n-k)*C(n,k)"), []),
    "growth": (lambda: CATALAN.proof("a(n) ~ 4^n/(sqrt(Pi)*n^(3/2))"), ["asymptotics"]),
    "determinants": (lambda: CATALAN.proof("Hankel transform is 1"), ["Hankel laws"]),
    "a rule on determinants": (lambda: CATALAN.proof("Hankel transform satisfies H(n+1) = H(n)"), ["Hankel laws"]),
    "minors": (lambda: riordan_arrays.Catalan().proof("totally positive"), ["positivity"]),
    "values of Gamma": (lambda: prove("gamma(n + 3/2) = (n + 1/2)*gamma(n + 1/2)"), []),
    "a product": (lambda: prove("Product_{k=1..n} (2k - 1) = (2n)!/(2^n n!)"), []),
    "a part that is no term": (lambda: prove("2^2^n + n = n + 2^2^n"), ["unchecked search"]),
    "a square in an exponent": (lambda: prove("2^((n+1)^2) = 2^(n^2)*2*4^n"), []),
    "a recursion": (lambda: prove("Sum_{k=0..n} Eulerian(n,k) = n!"), []),
    "a recursion of the text": (lambda: prove("u(n) = 2^n - 1, where u(n) = 0 if n <= 0, else 2*u(n-1) + 1"), []),
    "a name with its recurrence": (lambda: prove("Sum_{k=0..n} C(n,k) Fibonacci(k+m) = Fibonacci(2n+m)"), []),
    "mixed places": (lambda: riordan_arrays.Motzkin().proof("Sum_k T(m,k) T(n,k) = T(m+n,0)"), []),
    "a reversed sum": (lambda: prove("Sum_{k=0..n} k! H(n-k)^2 = Sum_{k=0..n} (n-k)! H(k)^2"), []),
    "a triangle from rules": (lambda: Triangle.from_formula(SECOND_ORDER).proof("Sum_{k=0..n} T(n,k) = (2n-1)!!"), []),
    "a rule of a triangle": (lambda: Triangle.from_formula(ROW_RULE + ", T(0,0) = 1").proof(ROW_RULE + ", for n >= 1"), []),
    "a recursion in a witness": (lambda: prove("Sum_{k=0..n} Eulerian(2k,n) = Sum_{k=0..n} Eulerian(2n-2k,n)"), []),
    "cases in a witness": (lambda: prove("Sum_{k=0..n} k! cos(k*Pi/3) = Sum_{k=0..n} (n-k)! cos((n-k)*Pi/3)"), []),
    "cases in a sum": (lambda: (Triangle.from_formula("T(n,0) = 2, T(n,k) = n^2") + PASCAL).proof("T(n,0) = 3"), []),
    "a cosine": (lambda: prove("Sum_{k=0..floor(n/3)} C(n,3k) = (2^n + 2*cos(n*Pi/3))/3"), []),
}  # fmt: skip


@pytest.mark.parametrize("name", PROOFS)
def test_each_kind_goes_through_json(name):
    make, trusted = PROOFS[name]
    proof = make()
    again = check_certificate(json.loads(json.dumps(proof.certificate())))
    assert again.holds is True and again.trusted == proof.trusted == trusted
    assert [s.rule for s in again.steps] == [s.rule for s in proof.steps]
    assert all(theorem in repr(again) for theorem in trusted)
    assert check_certificate(again.certificate()).statement == again.statement
    assert prove(proof.statement).holds is True


def test_a_pickle_keeps_the_certificate():
    proof = PROOFS["telescoping"][0]()
    again = loads(dumps(proof))
    assert (again.certificate(), again.steps, again.statement) == (
        proof.certificate(),
        proof.steps,
        proof.statement,
    )


def test_a_proof_of_an_earlier_release_has_no_certificate():
    proof = saved_objects.stored(saved_objects.FOLDER / "format-1-claims.pickle")["proof"]
    assert proof.holds is True and proof.steps == [] and proof.trusted == ["unchecked search"]
    with pytest.raises(ValueError, match="prove the claim again"):
        proof.certificate()


@pytest.mark.parametrize(
    "path", sorted(saved_objects.FOLDER.glob("certificates-*.json")), ids=lambda path: path.name
)
def test_stored_certificates_are_accepted(path):
    stored = json.loads(path.read_text("utf-8"))
    assert len(stored) > 10 and all(
        check_certificate(data).holds is True for data in stored.values()
    )


def test_a_new_process_checks_without_a_search():
    code = (
        "import json, sys, sage_riordan\n"
        "from sage_riordan.series.claims import rule_checks\n"
        "rule_checks.RuleCheck.outcome = None\n"
        "print(sage_riordan.check_certificate(json.load(sys.stdin)).holds)"
    )
    text = json.dumps(PROOFS["telescoping"][0]().certificate())
    done = subprocess.run(
        [sys.executable, "-c", code],
        input=text,
        capture_output=True,
        text=True,
        cwd=Path(__file__).parents[3],
    )
    assert done.stdout == "True\n", done.stderr


@pytest.mark.parametrize(
    "make, reason",
    [
        (lambda: prove("n = 1"), "only a claim that is proved"),
        (lambda: Triangle([[1], [2, 3]]).proof("T(1,1) = 3"), "T has no formula"),
        (lambda: GeneratingFunctionRing(RR)("1/(1-x)").proof("G.f.: 1/(1-x)"), "not exact"),
    ],
)
def test_what_cannot_be_written_has_no_certificate(make, reason):
    with pytest.raises(ValueError, match=reason):
        make().certificate()


def nested(depth):
    data = []
    for _ in range(depth):
        data = [data]
    return data


@pytest.mark.parametrize(
    "data",
    [
        None,
        "text",
        {"format": 1, "claim": "1 = 1", "steps": []},
        {"format": 1, "claim": "1 = 1", "steps": nested(10**5)},
        {"format": 1, "claim": nested(10**5), "steps": []},
        {"format": 1, "claim": "1 = 1", "steps": [step("terms", "1 = 1", witness=nested(10**5))]},
        certificate(step("values", "(" * 10**4 + "1" + ")" * 10**4 + " = 1")),
        certificate(step("values", "1 = 1" + " + 0" * 10**6)),
        certificate(step("values", "9^9^9^9 = 1")),
        certificate(step("values", "(10^9)! = 1")),
        certificate(step("values", "n = n, for 0 <= n <= 10^12")),
        certificate(step("terms", "(n + 10^9)! = n!, for n >= 0")),
        certificate(step("terms", "2^(n + 10^12) = 2^n, for n >= 0")),
        certificate(step("series", "[x^(n + 10^12)] exp(x + x^2) = 0, for n >= 0")),
        certificate(step("values", "__import__('os').getpid() = 1")),
    ],
    ids=lambda data: "",
)
def test_malformed_or_huge_data_is_an_error(data):
    with pytest.raises(ValueError, match="is refused"):
        check_certificate(data)


def altered(data, random):
    """Return a certificate with one number, sign or step changed. A change of text may be made everywhere."""
    data = json.loads(json.dumps(data))
    steps, kind = data["steps"], random.randrange(6)
    if kind == 0:
        del steps[random.randrange(len(steps))]
    elif kind == 1:
        random.choice(steps)["rule"] = random.choice(
            ["terms", "series", "values", "equals", "positivity"]
        )
    else:
        statement = data["claim"] if kind < 4 else random.choice(steps)["statement"]
        found = random.choice(list(re.finditer(r"\d+|[-+]|[<>]=|\b[nk]\b", statement)))
        old = found.group()
        new = {"+": "-", "-": "+", ">=": ">", "<=": "<"}.get(
            old
        ) or f"({old} + {random.choice([1, -1])})"
        changed = statement[: found.start()] + new + statement[found.end() :]
        data = json.loads(json.dumps(data).replace(json.dumps(statement), json.dumps(changed)))
    return data


@pytest.mark.parametrize(
    "name",
    [
        "a sum",
        "parameters",
        "telescoping",
        "two indices",
        "several rules",
        "a function",
        "a name with its recurrence",
        "a triangle from rules",
    ],
)
def test_an_altered_certificate_that_is_accepted_has_a_true_claim(name):
    data, random, refused = PROOFS[name][0]().certificate(), Random(name), 0
    for _ in range(30):
        other, proof = altered(data, random), None
        with suppress(ValueError):
            proof = check_certificate(other)
        refused += proof is None
        assert (
            proof is None or other["claim"] == data["claim"] or prove(other["claim"]).holds is True
        ), other
    assert refused >= 15
