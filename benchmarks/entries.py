"""Whole entries in the manner of the OEIS: from the text to the finished report, each in a process of its own."""

import time
from statistics import median

from sage_riordan import check_entries

#: The name, the offset and the formula lines of each. The lines are true, but for the last of every third entry.
ENTRIES = [
    ("Expansion of (1-x)/(1-3*x+x^2).", 0, ["a(n) = 3*a(n-1) - a(n-2).", "a(n) = Fibonacci(2*n+1).", "a(n) = Sum_{k=0..n} binomial(n+k,2*k).", "a(n)^2 + 1 = a(n-1)*a(n+1)."]),
    ("Expansion of 1/sqrt(1-6*x+x^2).", 0, ["a(n) = Sum_{k=0..n} binomial(n,k)*binomial(n+k,k).", "Conjecture: n*a(n) - 3*(2*n-1)*a(n-1) + (n-1)*a(n-2) = 0.", "E.g.f.: exp(3*x)*BesselI(0,2*sqrt(2)*x).", "a(n) = hypergeom([-n,-n],[1],2).", "a(n) ~ (3+2*sqrt(2))^n/sqrt(Pi*n*(12*sqrt(2)-16))."]),
    ("a(n) = n*a(n-1) + (-1)^n, a(0) = 1.", 0, ["E.g.f.: exp(-x)/(1-x).", "Conjecture: a(n) = (n-1)*(a(n-1) + a(n-2)).", "a(n) = n!*Sum_{k=0..n} (-1)^k/k!.", "a(n) ~ n!/e.", "a(n) = n*a(n-1) - 1."]),
    ("a(n) = Sum_{k=0..n} binomial(n,k)^3.", 0, ["Conjecture: n^2*a(n) = (7*n^2-7*n+2)*a(n-1) + 8*(n-1)^2*a(n-2).", "a(n) = Sum_{k=0..n} binomial(n,k)^2*binomial(2*k,n).", "a(n) = hypergeom([-n,-n,-n],[1,1],-1)."]),
    ("G.f. A(x) satisfies A(x) = 1 + x*A(x)^3.", 0, ["a(n) = binomial(3*n,n)/(2*n+1).", "Conjecture: 2*n*(2*n+1)*a(n) = 3*(3*n-1)*(3*n-2)*a(n-1).", "G.f.: hypergeom([1/3,2/3],[3/2],27*x/4).", "a(n) ~ sqrt(3)*(27/4)^n/(4*sqrt(Pi)*n^(3/2))."]),
    ("Binomial transform of A000108.", 0, ["G.f.: (1-sqrt((1-5*x)/(1-x)))/(2*x).", "a(n) = Sum_{k=0..n} binomial(n,k)*A000108(k).", "Conjecture: (n+1)*a(n) - 2*(3*n-1)*a(n-1) + 5*(n-1)*a(n-2) = 0.", "a(n) = 3*a(n-1) - 1."]),
    ("a(1) = 1; a(n) = a(n-1) + Sum_{k=1..n-2} a(k)*a(n-1-k).", 1, ["G.f.: (1-x-sqrt(1-2*x-3*x^2))/(2*x).", "Conjecture: (n+1)*a(n) = (2*n-1)*a(n-1) + 3*(n-2)*a(n-2).", "a(n) = Sum_{k=0..floor((n-1)/2)} binomial(n-1,2*k)*Catalan(k)."]),
    ("Expansion of e.g.f. exp(x + x^2/2).", 0, ["a(n) = a(n-1) + (n-1)*a(n-2).", "a(n) = Sum_{k=0..floor(n/2)} n!/((n-2*k)!*2^k*k!).", "E.g.f. A(x) satisfies A'(x) = (1+x)*A(x).", "a(n) ~ n^(n/2)*exp(sqrt(n)-n/2-1/4)/sqrt(2)."]),
    ("Riordan array (c(x), x*c(x)^2), c(x) the g.f. of A000108.", 0, ["T(n,k) = (2*k+1)*binomial(2*n,n-k)/(n+k+1).", "T(n,k) = T(n-1,k-1) + 2*T(n-1,k) + T(n-1,k+1) for k >= 1.", "Sum_{k=0..n} (2*k+1)*T(n,k) = 4^n.", "Sum_{k=0..n} T(n,k) = 2^n."]),
    ("Triangle read by rows: T(n,k) = k*T(n-1,k) + T(n-1,k-1), T(1,1) = 1.", 1, ["T(n,k) = Sum_{j=0..k} (-1)^(k-j)*binomial(k,j)*j^n/k!.", "E.g.f. of column k: (exp(x)-1)^k/k!.", "T(n,2) = 2^(n-1) - 1.", "Sum_{k=1..n} T(n,k) = Bell(n)."]),
    ("a(n) = floor(n^2/4).", 0, ["G.f.: x^2/((1-x)^2*(1-x^2)).", "a(n) = 2*a(n-1) - 2*a(n-3) + a(n-4).", "a(n) = (2*n^2 - 1 + (-1)^n)/8.", "a(2*n) = n^2, a(2*n+1) = n*(n+1).", "E.g.f.: ((2*x^2+2*x-1)*exp(x) + exp(-x))/8."]),
]  # fmt: skip


def _entry(number, name, offset, formulas):
    keyword = "tabl" if name.startswith(("Riordan", "Triangle")) else "nonn"
    return {
        "number": number,
        "name": name,
        "offset": offset,
        "keyword": keyword,
        "formula": formulas,
    }


def run_entries():
    entries = [_entry(999000 + i, *fields) for i, fields in enumerate(ENTRIES)]
    seconds, verdicts = [], []
    for entry in (entries[0], *entries):  # the first run loads Sage's modules
        start = time.monotonic()
        (report,) = check_entries(entry)
        seconds.append(time.monotonic() - start)
        verdicts.append([line["verdict"] for line in report["lines"]])
    lines = [verdict for own in verdicts[1:] for verdict in own]
    counts = ", ".join(f"{lines.count(word)} {word}" for word in dict.fromkeys(lines))
    print(f"entries: a median of {median(seconds[1:]):.2f} s, and at most {max(seconds[1:]):.2f} s")
    print(f"  their lines: {counts}", flush=True)
