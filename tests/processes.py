"""Running code in a Python of its own, where a crash fails one test and not all."""

import os
import subprocess
import sys
from textwrap import dedent

PRELUDE = """
from sage_riordan import *
from sage_names import QQ, ZZ, Unknown, binomial, catalan_number, stirling_number2
from samples import G, S, QQ_T, catalan, x
A, P, c = riordan_arrays, G.pascal(), catalan()
"""


def output_of(code):
    """Return the lines that ``code`` prints, once it has ended well."""
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)}
    done = subprocess.run(
        [sys.executable, "-c", PRELUDE + dedent(code)],
        env=environment,
        capture_output=True,
        text=True,
        timeout=600,
    )
    assert done.returncode == 0, (done.returncode, done.stdout[-150:], done.stderr[-2000:])
    return done.stdout.splitlines()
