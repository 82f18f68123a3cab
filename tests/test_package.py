"""The package as a whole: its layers, its imports, and what it makes public."""

import ast
import inspect
import os
import subprocess
import sys
from pathlib import Path

import pytest

import sage_riordan
from sage_riordan import riordan_arrays, riordan_options

ROOT = Path(sage_riordan.__file__).parent
SOURCES = {
    path.relative_to(ROOT): ast.parse(path.read_text("utf-8")) for path in ROOT.rglob("*.py")
}
BELOW = {
    "formats": set(),
    "kernels": set(),
    "series": {"formats", "kernels"},
    "arrays": {"formats", "kernels", "series"},
}


def run(code, *flags):
    path = os.pathsep.join([str(ROOT.parent), *([] if flags else sys.path)])
    command = [sys.executable, *flags, "-c", code]
    return subprocess.run(
        command, env={**os.environ, "PYTHONPATH": path}, capture_output=True, text=True
    )


def test_imports_point_down():
    crossings = set()
    for path, tree in SOURCES.items():
        for node in ast.walk(tree):
            if isinstance(node, ast.Import):
                assert not any(alias.name.startswith("sage_riordan") for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and path.name != "__init__.py":
                target = (node.module or node.names[0].name).split(".")[0]
                assert target != "sage_riordan"
                if node.level == len(path.parts) and target in BELOW:
                    crossings.add((path.parts[0], target))
    assert crossings == {(layer, lower) for layer, lowers in BELOW.items() for lower in lowers}


def test_nothing_evaluates_text():
    names = {
        getattr(node, "id", None) or getattr(node, "attr", None)
        for tree in SOURCES.values()
        for node in ast.walk(tree)
    }
    assert not names & {"eval", "exec", "sage_eval", "sympify", "symbolic_expression_from_string"}


def test_it_imports_as_the_first_line_of_a_script():
    done = run("from sage_riordan import *; print(~riordan_array('(1/(1-x), x/(1-x))'))")
    assert (done.stdout, done.returncode) == ("T(1 | 1 + x)\n", 0), done.stderr


def test_without_sage_it_says_what_to_install():
    last_line = run("import sage_riordan", "-S").stderr.splitlines()[-1]
    assert last_line.startswith("ImportError: sage_riordan needs Sage")
    assert "pip install" in last_line


def test_every_public_method_has_an_example():
    classes = [getattr(sage_riordan, name) for name in sage_riordan.__all__] + [
        type(riordan_arrays)
    ]
    missing = {
        f"{cls.__name__}.{name}"
        for cls in filter(inspect.isclass, classes)
        for name, method in inspect.getmembers(cls, inspect.isfunction)
        if name[0] != "_"
        and method.__module__.startswith("sage_riordan")
        and "sage:" not in (method.__doc__ or "")
    }
    assert not missing


def test_options_are_checked_and_restored():
    with pytest.raises(AttributeError, match="no option 'precision'"):
        riordan_options.precision = 5
    with pytest.raises(ValueError, match="at least 1"), riordan_options(max_terms=5, max_digits=0):
        pass
    assert riordan_options.max_terms == 10**7
