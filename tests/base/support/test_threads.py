"""Work over QQ in a thread gives its answer, or an error that says where to do it. It never crashes."""

from processes import output_of


def test_what_needs_pari_is_refused_or_done_without_it():
    lines = output_of("""
        from concurrent.futures import ThreadPoolExecutor
        T, expansion = riordan_array("(1/(1-3x+x^2), x/(1-x))"), S("1/(1-x-x^3)").asymptotics()
        jobs = [
            lambda: S("1/(1-2x)").asymptotics(),
            lambda: S("1/(1-2x)").satisfies("a(n) ~ 2^n"),
            T.is_totally_positive,
            expansion.symbolic,
            lambda: S("1/sqrt(1-4x)")[10**5] == binomial(2 * 10**5, 10**5),
            lambda: T.is_totally_positive(6),
            lambda: A.Motzkin().is_totally_positive() is False,
            lambda: "row sums" in repr(T.summary()),
        ]
        with ThreadPoolExecutor(1) as pool:
            for job in jobs:
                done = pool.submit(job)
                error = done.exception()
                print(done.result() if error is None else "main thread only" in str(error))
                print(error is None or isinstance(error, RuntimeError))
    """)
    assert lines == ["True"] * 16
