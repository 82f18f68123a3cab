"""The package as a whole: its layers, its imports, and what it makes public."""

import ast
import inspect
import os
import re
import subprocess
import sys
from collections import Counter
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

import sage_riordan
from sage_riordan import GeneratingFunction, RiordanArray, riordan_arrays, riordan_options

ROOT = Path(sage_riordan.__file__).parent
SOURCES = {
    path.relative_to(ROOT): ast.parse(path.read_text("utf-8")) for path in ROOT.rglob("*.py")
}
GUIDE = (ROOT.parent / "doc" / "contributing.rst").read_text("utf-8")
#: The folders in the guide's table. A folder imports from itself and from those before it.
LAYERS = re.findall(r"^   ``(\w+)/``,", GUIDE, re.MULTILINE)


def imports(path, late=False):
    """Iterate over the files of the package that one file imports from, each with a name."""
    for node in ast.walk(SOURCES[path]):
        if isinstance(node, (ast.Import, ast.ImportFrom)):
            assert "sage_riordan" not in ast.unparse(node)
        if isinstance(node, ast.ImportFrom) and node.level and late == (node.col_offset > 0):
            base = Path(*path.parts[: -node.level], *(node.module or "").split("."))
            for alias in node.names:
                module = base / f"{alias.name}.py"
                yield module if module in SOURCES else base.with_suffix(".py"), alias.name


def public_methods():
    objects = [getattr(sage_riordan, name) for name in sage_riordan.__all__]
    for cls in filter(inspect.isclass, [*objects, type(riordan_arrays)]):
        for name, method in inspect.getmembers(cls, inspect.isfunction):
            if name[0] != "_" and method.__module__.startswith("sage_riordan"):
                yield f"{cls.__name__}.{name}", method


def run(code, *flags):
    path = os.pathsep.join([str(ROOT.parent), *([] if flags else sys.path)])
    command = [sys.executable, *flags, "-c", code]
    return subprocess.run(
        command, env={**os.environ, "PYTHONPATH": path}, capture_output=True, text=True
    )


def test_imports_point_down():
    for path in SOURCES:
        for target, _ in imports(path) if len(path.parts) > 1 else ():
            assert LAYERS.index(target.parts[0]) <= LAYERS.index(path.parts[0]), (path, target)


def test_the_late_imports_are_those_that_the_guide_declares():
    late = {(path.name, target.name) for path in SOURCES for target, _ in imports(path, late=True)}
    assert late == {("triangle.py", "of_triangles.py"), ("group.py", "finite_group.py")}
    assert all(name in GUIDE for pair in late for name in pair)


def test_the_layout():
    assert sorted(LAYERS) == sorted({path.parts[0] for path in SOURCES if len(path.parts) > 1})
    names = Counter(path.name for path in SOURCES if path.name != "__init__.py")
    assert [name for name, count in names.items() if count > 1] == []
    tests = ROOT.parent / "tests"
    assert all(
        (ROOT / path.parent.relative_to(tests)).is_dir() for path in tests.rglob("test_*.py")
    )


def test_no_files_import_each_other_in_a_circle():
    graph = {path: {target for target, _ in imports(path)} for path in SOURCES}
    assert len(list(TopologicalSorter(graph).static_order())) == len(SOURCES)


def test_no_underscore_name_leaves_its_module():
    for path, tree in SOURCES.items():
        names = {name for _, name in imports(path)}
        assert not {name for name in names if name[0] == "_"} - {"__version__"}, path
        modules = {"ops", *(name for target, name in imports(path) if target.stem == name)}
        for node in ast.walk(tree):
            if isinstance(node, ast.Attribute) and getattr(node.value, "id", None) in modules:
                assert node.attr[0] != "_", (path, node.attr)


def test_only_the_low_layers_know_which_field_is_fast():
    for path, tree in SOURCES.items():
        if path.parts[0] != "base":
            assert not re.search(r"\bis (not )?QQ\b", ast.unparse(tree)), path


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
    assert not [name for name, method in public_methods() if "sage:" not in (method.__doc__ or "")]


def test_every_argument_is_described():
    for name, method in public_methods():
        for argument in inspect.signature(method).parameters:
            refuses = method.__name__.startswith("refuse")
            assert argument == "self" or refuses or f"``{argument}``" in method.__doc__, name


def test_the_reference_lists_every_method_under_a_topic():
    pages = ROOT.parent / "doc" / "reference"
    for cls, page in ((RiordanArray, "arrays.rst"), (GeneratingFunction, "series.rst")):
        text = (pages / page).read_text("utf-8")
        for name, method in public_methods():
            owner, _, short = name.partition(".")
            if owner == cls.__name__ and short == method.__name__:
                assert re.search(rf"\b{short}\b", text), name


def test_options_are_checked_and_restored():
    with pytest.raises(AttributeError, match="no option 'precision'"):
        riordan_options.precision = 5
    with pytest.raises(ValueError, match="at least 1"), riordan_options(max_terms=5, max_digits=0):
        pass
    assert riordan_options.max_terms == 10**7
