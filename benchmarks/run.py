"""Run the benchmark. Arguments select the jobs whose names contain one of them."""

import sys
from functools import partial
from itertools import islice

import sage_riordan  # noqa: F401 (it starts Sage)

# isort: split
import jobs
import peers
from entries import run_entries
from measure import in_turns, measure
from relative_jobs import relative_jobs
from sage.version import version
from special_jobs import special_jobs
from statements import run_statements
from sweep import run_sweep


def _line(label, result, note=""):
    print(f"  {label:<14}{result.seconds:10.5f} s {result.megabytes:7.0f} MB  {note}", flush=True)


def _verdict(ratio, bound, at_least=True):
    met = ratio >= bound if at_least else ratio <= bound
    return f"{'met' if met else 'MISSED'}: {'at least' if at_least else 'at most'} {bound}", met


def run_job(job):
    """Print one job beside its peers. Return whether all agree, and whether its targets are met."""
    print(job.name, flush=True)
    rivals = {label: peer for _, group in job.contests for label, peer in group.items()}
    if peers.flint is None and rivals.pop("python-flint", None):
        print("  python-flint  not installed")
    convert = (lambda _: []) if job.yardstick else peers.exact
    ours, *others = in_turns(
        [
            partial(measure, job.ours),
            *(partial(measure, p, convert, job.yardstick) for p in rivals.values()),
        ]
    )
    if job.yardstick:
        others = [result._replace(digest=ours.digest) for result in others]
    results, passed = dict(zip(rivals, others)), True
    floor = None
    if job.floor:
        creation = partial(measure, lambda: peers.floor_rows(job.ours()), lambda _: [], True)
        (floor,) = in_turns([creation])
    _line("sage_riordan", ours)
    for target, group in job.contests:
        ratios = []
        for label in filter(results.get, group):
            ratios.append(results[label].seconds / ours.seconds)
            fault = "" if results[label].digest == ours.digest else "  WRONG ANSWER"
            _line(label, results[label], f"ratio {ratios[-1]:.1f}{fault}")
        if target and ratios:
            text, met = _verdict(min(ratios), target)
            if not met and floor and ours.seconds <= 2 * floor.seconds:
                text, met = "met: at most twice the floor", True
            passed = passed and met
            print(f"  target {text}")
    if floor:
        _line("floor", floor)
    return all(result.digest == ours.digest for result in others), passed


def _one_by_one(pair):
    T = jobs.array(pair)
    for n in range(1000):
        for k in range(n + 1):
            T[n, k]


def _coefficients(pair, together):
    s = jobs.array(pair).d()
    return s[:1000] if together else [s[n] for n in range(1000)]


def _stream(pair):
    for _ in islice(jobs.array(pair).iter_rows(), 10**4):
        pass


def _scaling():
    """Yield a name, two jobs, and a bound for the time of the second over that of the first."""
    delannoy, catalan = jobs.RATIONAL["Delannoy"], jobs.ALGEBRAIC["(c, xc)"]
    yield (
        "scaling: Delannoy entry (10^5, 5*10^4), then (10^6, 5*10^5)",
        lambda: jobs.array(delannoy)[10**5, 5 * 10**4],
        lambda: jobs.array(delannoy)[10**6, 5 * 10**5],
        25,
    )
    for name, pair in (("Delannoy", delannoy), ("(c, xc)", catalan)):
        yield (
            f"scaling: 1000 rows of {name} at once, then entry by entry",
            lambda pair=pair: jobs.array(pair).rows(1000),
            lambda pair=pair: _one_by_one(pair),
            3,
        )
    for name, pair in (("Fibonacci", jobs.RATIONAL["Fibonacci"]), ("Catalan", catalan)):
        yield (
            f"scaling: 1000 {name} numbers at once, then one by one",
            lambda pair=pair: _coefficients(pair, True),
            lambda pair=pair: _coefficients(pair, False),
            3,
        )
    yield (
        "scaling: 300 Delannoy rows, then 3000, which hold 1000 times the digits",
        lambda: jobs.array(delannoy).rows(300),
        lambda: jobs.array(delannoy).rows(3000),
        1000,
    )
    yield (
        "scaling: one Delannoy row at 10^4, then all rows up to it, streamed",
        lambda: jobs.array(delannoy).row(10**4),
        lambda: _stream(delannoy),
        None,
    )


def run_scaling(name, first, second, bound):
    print(name, flush=True)
    small, large = in_turns([partial(measure, job, lambda _: []) for job in (first, second)])
    ratio = large.seconds / small.seconds
    text, met = _verdict(ratio, bound, at_least=False) if bound else ("", True)
    _line("first", small)
    _line("second", large, f"ratio {ratio:.1f}  {text}")
    return True, met


def main(words):
    def chosen(name):
        return not words or (
            {"sweep", "entries"}.isdisjoint(words) and any(word in name for word in words)
        )

    peers.pari.allocatemem(2**28, 2**31, silent=True)
    print(f"Sage {version}. CPU time, peak memory, and the peer's time over ours.")
    everything = [*jobs.all_jobs(), *special_jobs(), *relative_jobs()]
    results = [run_job(job) for job in everything if chosen(job.name)]
    results += [run_scaling(*entry) for entry in _scaling() if chosen(entry[0])]
    right, met = (sum(result[i] for result in results) for i in (0, 1))
    print(f"Of {len(results)} jobs, {right} agree with their peers, and {met} meet their targets.")
    if not words or "statements" in words:
        run_statements()
    if not words or "entries" in words:
        run_entries()
    if not words or "sweep" in words:
        run_sweep([word for word in words if word != "sweep"])
    return 0 if right == len(results) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
