"""
Sums beside Maxima's ``Zeilberger``, formula lines, identities, asymptotic expansions, and single jobs that are easily made slow.

Run alone with the name of a file, this measures the sums in it instead: one on each line.
"""

import json
import os
import shutil
import subprocess
import sys
import time
from multiprocessing import get_context
from statistics import median

from sage_riordan import (
    GeneratingFunctionRing,
    RiordanGroup,
    Triangle,
    check_certificate,
    prove,
    riordan_array,
    riordan_series,
)
from sage_riordan.text.syntax.building import symbol, with_values
from sage_riordan.text.syntax.vocabulary import Vocabulary
from sage_riordan.text.terms.lines import claims_in, statement_of
from sage_riordan.text.writing.writer import as_text

# isort: split
from gmpy2 import comb
from measure import cap_memory, peak_megabytes
from sage.rings.rational_field import QQ

S = GeneratingFunctionRing(QQ)
MAXIMA = shutil.which("maxima") or shutil.which("maxima-sage")
MAXIMA_SECONDS = 8
#: A first call pays for loading. So in the race with Maxima, each side takes a sum of these before.
WARM_UP = "binomial(n,k)^2"
SECOND_SUM = f"""
import sys, time
from sage_riordan import GeneratingFunctionRing
from sage.rings.rational_field import QQ
S = GeneratingFunctionRing(QQ)
S.from_formula("Sum_{{k=0..n}} {WARM_UP}").recurrence()
start = time.monotonic()
S.from_formula(sys.argv[1]).recurrence()
print(time.monotonic() - start)
"""
CHECKS = """
import json, statistics, sys, time
from sage_riordan import check_certificate
times = []
for data in json.load(sys.stdin):
    start = time.monotonic()
    check_certificate(data)
    times.append(time.monotonic() - start)
print(statistics.median(times))
"""

SUMS = [
    f"Sum_{{k=0..n}} {summand}"
    for summand in (
        "2^k*binomial(n,k)^2",
        "binomial(n,k)^3",
        "binomial(n,k)^2*binomial(n+k,k)^2",
        "binomial(n,k)*binomial(2*k,k)/(k+1)",
        "binomial(n-k,k)*binomial(2*k,k)",
        "(-2)^k*binomial(n+k,2*k)*binomial(2*k,k)",
        "binomial(2*n+k,n-k)*3^k",
        "binomial(3*k,k)*binomial(2*n-2*k,n-k)",
        "binomial(n,k)*k!*(k+1)",
        "binomial(n+2*k,3*k)*binomial(3*k,k)/(2*k+1)",
        "binomial(2*n,k)*binomial(2*k,n)",
        "n!/k!*binomial(2*n-k,n)",
        "binomial(3*n+k+2,n-k)",
        "2^k*binomial(4*n-k,n-k)",
        "(2*k+1)*binomial(3*n-k+1,n-k)/(3*n-k+1)",
        "k^3*3^k*binomial(n,k)",
    )
] + [
    "Sum_{k=0..floor(n/2)} binomial(n+3*k+1,n-2*k)",
    "Sum_{k=0..floor(n/3)} (-1)^k*binomial(3*n-4*k,n-3*k)",
    "Sum_{k=0..floor(n/2)} 3^k*binomial(n-k,k)^2",
    "Sum_{k=0..floor(n/3)} binomial(2*k,k)*binomial(n-k,2*k)",
]
LINES = [
    ("(1/(1-x), x/(1-x))", "T(n,k) = T(n-1,k-1) + T(n-1,k), T(0,0) = 1"),
    ("(1/(1-x), x/(1-x))", "Sum_{k=0..n} k*T(n,k) = n*2^(n-1)"),
    ("(1/(1+x), x(1+x)/(1-x))", "T(n,k) = Sum_{j=0..n-k} C(k-1,j)*C(n-j-1,n-k-j)"),
    ("(1/(1-x), x(1+x)/(1-x))", "G.f.: 1/(1 - x - x*y - x^2*y)"),
    ("(1/(1-x), x(1+x)/(1-x))", "T(2n,n) = Sum_{k=0..n} C(n,k)*C(n+k,k)"),
    ("(c(x), xc(x)^2), where c(x) is the g.f. of A000108", "T(n,k) = C(2n,n-k)*(2k+1)/(n+k+1)"),
    ("(1/sqrt(1-4x), (1-sqrt(1-4x))/2)", "T(n,k) = Sum_{j=k-1..n-1} T(n-1,j), for k >= 1"),
    ("[1, e^x-1]", "T(n,k) = Sum_{j=0..k} (-1)^(k-j)*C(k,j)*j^n/k!"),
    ("[1/(1-x), x/(1-x)]", "T(n,k) = C(n,k)^2*(n-k)!"),
]
IDENTITIES = [
    "Sum_{k=0..n} C(n,k)^2 = C(2n,n)",
    "Sum_{k=0..n} C(a,k) C(b,n-k) = C(a+b,n)",
    "Sum_{k=0..n} C(k,m) = C(n+1,m+1)",
    "Sum_{k=0..n} C(n,k) C(k,m) = 2^(n-m) C(n,m)",
    "Sum_{k=0..2n} (-1)^k C(2n,k)^3 = (-1)^n (3n)!/n!^3",
    "Sum_{k=0..n} C(n,k)^3 = Sum_{k=0..n} C(n,k)^2 C(2k,n)",
    "Sum_{k=0..floor(n/2)} C(n,2k) 2^(n-2k) Catalan(k) = Catalan(n+1)",
    "Sum_{k=0..n} C(n,k) Fibonacci(k) = Fibonacci(2n)",
    "Sum_{k=0..n} C(n,k) Bell(k) = Bell(n+1)",
    "Sum_{k=1..n} harmonic(k) = (n+1) harmonic(n) - n",
    "Fibonacci(n-1) Fibonacci(n+1) - Fibonacci(n)^2 = (-1)^n",
]
SEVERAL_INDICES = [
    "Sum_{k=0..n} (-1)^k C(n,k) C(k,m) = (-1)^n [n = m]",
    "Sum_{k=0..n} Stirling1(n,k) Stirling2(k,m) = [n = m]",
    "Sum_{k=0..n} (-1)^(n-k) Lah(n,k) Lah(k,m) = [n = m]",
    "Sum_{k=0..n} C(n,k) Fibonacci(k+m) = Fibonacci(2n+m)",
    "Sum_{k=0..n} C(k,r) C(n-k,s) = C(n+1,r+s+1)",
    "Sum_{k=0..n} Stirling2(k,m) (m+1)^(n-k) = Stirling2(n+1,m+1)",
    "Sum_{j=0..n} C(j,k) H(j) = C(n+1,k+1) (H(n+1) - 1/(k+1))",
    "Sum_{k=0..n} Eulerian(n,k) C(x+k,n) = x^n",
    "Sum_{k=0..n-1} k^m = (1/(m+1)) Sum_{j=0..m} C(m+1,j) Bernoulli(j) n^(m+1-j)",
    "Bell(n+m) = Sum_{j=0..m} Sum_{k=0..n} j^(n-k) Stirling2(m,j) C(n,k) Bell(k)",
    "Fibonacci(n+i) Fibonacci(n+j) - Fibonacci(n) Fibonacci(n+i+j) = (-1)^n Fibonacci(i) Fibonacci(j)",
    "Sum_{i=0..m} Sum_{j=0..n} C(i+j,i) = C(m+n+2,m+1) - 1",
    "hermite(n,x+y) = Sum_{k=0..n} C(n,k) hermite(k,x) (2y)^(n-k)",
]
CONGRUENCES = [
    "Motzkin(n) != 0 (mod 25)",
    "Catalan(n) != 9 (mod 16)",
    "Catalan(n) is odd iff n = 2^k - 1",
    "Fibonacci(n + 60) == Fibonacci(n) (mod 10)",
    "Bell(n + 5) == Bell(n) + Bell(n + 1) (mod 5)",
    "binomial(3n, 3k) == binomial(n, k) (mod 9)",
    "Sum_{k=0..n} C(n,k)^2 C(n+k,k)^2 == (-1)^n (mod 3)",
]
INEQUALITIES = [
    "Motzkin(n) is log-convex",
    "Motzkin(n+1)/Motzkin(n) < 3",
    "Sum_{k=0..n} C(n,k)^3 is log-convex",
    "(3n + 1) binomial(2n,n)^2 <= 16^n",
    "Fibonacci(n) < (7/4)^n",
    "Lah(n,k)^2 >= Lah(n,k-1) Lah(n,k+1)",
    "n! >= 2^n, for n >= 4",
]
RULES = [
    f"T(n,k) = T(n-1,k-1) + {rest}, T(0,0) = 1"
    for rest in (
        "T(n-1,k) + T(n-2,k-1)",
        "T(n-1,k) + T(n-1,k+1) + T(n-2,k)",
        "2 T(n-1,k) + T(n-1,k+1), T(n,0) = T(n-1,0) + T(n-1,1)",
        "(n+k-1) T(n-1,k)",
        "(k+1)^2 T(n-1,k+1)",
    )
]
SERIES = [
    "(1 - sqrt(1 - 4x))/(2x)",
    "(1 - x - sqrt(1 - 2x - 3x^2))/(2x^2)",
    "1/((1 - x^2)(1 - x^5)(1 - x^7))",
    "1/(1 - x - x^2 - x^3)",
    "1/sqrt(1 - 2x + x^2 - 4x^3)",
    "(1 - 9x - 9x^2)^(-2/3)",
    "sqrt(2 - sqrt(1 - 4x))",
    "1/(2 - exp(x))",
    "log(1 - x)^2/(1 - x)",
]
SINGLE_JOBS = {
    "recurrence of binomial(n, 13)": lambda: S.from_formula("binomial(n,13)").recurrence(),
    "recurrence of a quasi-polynomial": lambda: S("1/((1-x)(1-x^2)(1-x^9))").recurrence(),
    "a difference at term 300": lambda: S("sqrt(1+x)").hadamard_product("1/(1-x^300)").equals(1),
    "a formula that differs in row 300": lambda: _refused("binomial(n,k) + binomial(n-k,300)"),
    "recurrence of a sum to floor(n/5)": lambda: S.from_formula(
        "Sum_{k=0..floor(n/5)} (n-4*k)!/k!"
    ).recurrence(),
    "expansion of a root of order 240": lambda: S("(1-1000x)^(1/240)").asymptotics(3),
    "Catalan number 10^6": lambda: riordan_series.Catalan()[10**6],
    "  GMP's binomial": lambda: comb(2 * 10**6, 10**6),
    "10^4 terms of exp(x + x^4/4)": lambda: S("exp(x + x^4/4)").egf_to_ogf()[: 10**4],
    "300 rows of an inverse triangle": lambda: (~Triangle("1/(1 - x - xy - x^2 y^2)")).rows(300),
    "300 rows of a recurrence": lambda: Triangle.from_formula(
        "T(n,k) = (k+1) T(n-1,k) + (n-k+1) T(n-1,k-1), T(0,0) = 1"
    ).rows(300),
    "the scheme of Motzkin mod 25": lambda: _far_residues(riordan_series.Motzkin().modulo(25), 1),
    "  and 1000 terms at 100 digits": lambda: _far_residues(
        riordan_series.Motzkin().modulo(25), 1000
    ),
    "picture of 2000 Delannoy rows mod 9": lambda: riordan_array("(1/(1-x), x(1+x)/(1-x))").plot(
        2000, modulus=9
    ),
    "  of binomial(n,k)^2 mod 9": lambda: Triangle.from_formula("binomial(n,k)^2").plot(
        2000, modulus=9
    ),
    "a polynomial of 2000 terms as text": lambda: _polynomial(2000),
    "a polynomial of 8000 terms as text": lambda: _polynomial(8000),
}


def _refused(formula):
    try:
        return RiordanGroup(QQ).from_formula(formula)
    except ValueError:
        return None


def _far_residues(residues, count):
    return [residues[10**100 + i] for i in range(count)]


def _polynomial(count):
    return S("+".join(f"{i}*x^{i}" for i in range(count)))[5]


def _run(job, pipe):
    cap_memory()
    start = time.monotonic()
    try:
        job()
        pipe.send((time.monotonic() - start, peak_megabytes()))
    except ValueError:
        pipe.send((None, peak_megabytes()))


def _once(job):
    """Return the seconds of a first call in a new process, or ``None`` if it fails; and the peak memory."""
    receiver, sender = get_context("fork").Pipe(duplex=False)
    process = get_context("fork").Process(target=_run, args=(job, sender))
    process.start()
    sender.close()
    found = receiver.recv()
    process.join()
    return found


def _as_second_sum(text):
    """Return the seconds of a sum in a new Python, as Maxima is timed. A forked one also pays for copying each page that it touches."""
    command = [sys.executable, "-c", SECOND_SUM, text]
    return float(subprocess.run(command, capture_output=True, check=True).stdout)


def _checked_in_turn(certificates):
    """Return the median seconds of a check, when a new Python checks these certificates one after another."""
    command, text = [sys.executable, "-c", CHECKS], json.dumps(certificates).encode()
    return float(subprocess.run(command, input=text, capture_output=True, check=True).stdout)


def _maxima(text):
    """Return the seconds of a whole call of Maxima, and of its second ``Zeilberger``; ``None`` if it fails."""
    tree = claims_in(statement_of(text, Vocabulary(of_terms=True)))[0]
    found = next(node for node in tree.walk() if node.kind == "sum over")
    summand = as_text(with_values(found.parts[0], {found.value: symbol("k")}))
    script = (
        f"load(zeilberger)$ Zeilberger({WARM_UP}, k, n)$ t: elapsed_real_time()$ "
        f"r: Zeilberger({summand.replace('C(', 'binomial(')}, k, n)$ "
        'if listp(r) and r # [] then print("SECONDS", elapsed_real_time() - t)$\n'
    )
    start = time.monotonic()
    try:
        done = subprocess.run(
            [MAXIMA, "--very-quiet"],
            input=script,
            # Sage points these variables at a Maxima and a Lisp of its own.
            env={
                name: value
                for name, value in os.environ.items()
                if not name.startswith(("MAXIMA", "ECL"))
            },
            capture_output=True,
            text=True,
            timeout=MAXIMA_SECONDS,
        )
    except subprocess.TimeoutExpired:
        return None
    lines = [line.split() for line in done.stdout.splitlines() if line.startswith("SECONDS")]
    return (time.monotonic() - start, float(lines[0][1])) if lines else None


def run_sums(sums):
    S.from_formula(
        "Sum_{k=0..n} binomial(n,k)^4"
    ).recurrence()  # Sage loads its modules on first use
    S.from_formula("Sum_{k=0..n} binomial(n+k,k)").recurrence()
    ours = [_once(lambda text=text: S.from_formula(text).recurrence()) for text in sums]
    done = [seconds for seconds, _ in ours if seconds is not None]
    print(
        f"sums: {len(done)} of {len(sums)} have a recurrence, in a median of {median(done):.3f} s"
    )
    print(f"  peak memory, with Sage itself: {max(size for _, size in ours):.0f} MB", flush=True)
    theirs = list(map(_maxima, sums)) if MAXIMA else []
    both = [
        (own, _as_second_sum(text), *other)
        for text, (own, _), other in zip(sums, ours, theirs)
        if own and other
    ]
    print(f"  Maxima: {sum(map(bool, theirs))}" if MAXIMA else "  Maxima is not installed")
    if both:
        forked, second, whole, inner = map(median, zip(*both))
        print(f"  where both succeed: {forked:.3f} s when forked; Maxima {whole:.3f} s in all")
        print(f"  as the second sum of a new process: {second:.3f} s; Zeilberger {inner:.3f} s")


def run_statements():
    run_sums(SUMS)
    lines = [
        _once(lambda a=a, claim=claim: riordan_array(a).satisfies(claim))[0] for a, claim in LINES
    ]
    print(f"formula lines: a median of {median(lines):.3f} s")
    kinds = {
        "identities": IDENTITIES,
        "several indices": SEVERAL_INDICES,
        "congruences": CONGRUENCES,
        "inequalities": INEQUALITIES,
    }
    for name, texts in kinds.items():
        proofs = [_once(lambda text=text: prove(text))[0] for text in texts]
        certificates = [prove(text).certificate() for text in texts]
        checks = [_once(lambda data=data: check_certificate(data))[0] for data in certificates]
        print(f"{name}: a median of {median(proofs):.3f} s, and {median(checks):.3f} s to check")
        print(f"  checked in turn by a new process: {_checked_in_turn(certificates):.3f} s")
    pairs = [_once(lambda text=text: riordan_array(text))[0] for text in RULES]
    print(f"pairs from rules: a median of {median(pairs):.3f} s")
    expansions = [_once(lambda text=text: S(text).asymptotics(3))[0] for text in SERIES]
    print(f"expansions of three terms: a median of {median(expansions):.3f} s")
    for name, job in SINGLE_JOBS.items():
        print(f"{name:<40}{_once(job)[0]:8.3f} s", flush=True)


if __name__ == "__main__":
    with open(sys.argv[1], encoding="utf-8") as stream:
        run_sums(stream.read().splitlines())
