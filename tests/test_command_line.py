"""The three commands, their formats and their exit status."""

import json
import os
import subprocess
import sys
from html.parser import HTMLParser

import pytest

from sage_riordan.command_line import main

from made_entries import internal

TRUE = "Sum_{k=0..n} C(n,k)^2 = C(2n,n)"


def entry(tmp_path, *formulas, name="a(n) = 2^n."):
    (path := tmp_path / "A999000.seq").write_text(
        internal(name, [1, 2, 4, 8, 16], formulas), "utf-8"
    )
    return str(path)


@pytest.mark.parametrize(
    ("claim", "status", "start"),
    [
        (TRUE, 0, "Proved"),
        ("-n = n", 1, "False at n = 1"),
        ("Sum_{k=0..n", 2, ""),
        ("floor(n*sqrt(2)) = floor(n*sqrt(8)/2)", 3, "Unknown"),
    ],
)
def test_prove(capsys, claim, status, start):
    assert main(["prove", claim]) == status
    printed = capsys.readouterr()
    assert printed.out.startswith(start)
    assert ("unbalanced" in printed.err) == (status == 2)


def test_what_prove_prints_is_verified(capsys, tmp_path):
    assert main(["prove", "--json", TRUE]) == 0
    printed, path = json.loads(capsys.readouterr().out), tmp_path / "proof.json"
    spoiled = json.dumps(printed["certificate"]).replace("2*n, n", "2*n, n + 1")
    texts = {
        json.dumps(printed): 0,
        json.dumps(printed["certificate"]): 0,
        spoiled: 1,
        json.dumps({**printed, "statement": "0 = 1"}): 1,
        "{": 2,
    }
    for text, status in texts.items():
        path.write_text(text)
        assert main(["verify", str(path)]) == status
    assert main(["verify", str(tmp_path / "missing.json")]) == 2


@pytest.mark.parametrize(
    ("formula", "status", "verdict"),
    [
        ("a(n) = 2*a(n-1).", 0, "proved"),
        ("Some words.", 0, "skipped"),
        ("a(n) = n + 1.", 1, "refuted"),
        ("a(n) = floor(sqrt(4^n + 1)).", 3, "unknown"),
    ],
)
def test_check(capsys, tmp_path, formula, status, verdict):
    assert main(["check", "--json", entry(tmp_path, formula)]) == status
    report = json.loads(capsys.readouterr().out)
    assert (report["id"], [(line["text"], line["verdict"]) for line in report["lines"]]) == (
        "A999000",
        [(formula, verdict)],
    )


def test_input_that_cannot_be_read(capsys, tmp_path):
    assert main(["check", str(tmp_path)]) == 2
    assert main(["check", str(tmp_path / "missing.seq"), entry(tmp_path, "a(n) = 2*a(n-1).")]) == 2
    assert "proved" in capsys.readouterr().out


def test_the_page_has_no_markup_of_the_entry(tmp_path):
    hostile = '<script src="x"></script><img src=y> & </code>'
    path = entry(tmp_path, hostile, "Conjecture: a(n) = 2*a(n-1).")
    page = tmp_path / "page.html"
    assert main(["check", path, "--html", str(page)]) == 0
    tags, texts, parser = set(), [], HTMLParser()
    parser.handle_starttag, parser.handle_data = lambda tag, _: tags.add(tag), texts.append
    parser.feed(page.read_text("utf-8"))
    assert tags.isdisjoint({"script", "img", "link", "a"})
    assert hostile in texts
    assert any(text.startswith("Proved for") for text in texts)


def test_as_a_module_on_two_processes(tmp_path):
    command = [
        sys.executable,
        "-m",
        "sage_riordan",
        "check",
        "--jobs",
        "2",
        entry(tmp_path, "a(n) ~ 2^n."),
    ]
    done = subprocess.run(
        command,
        env={**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)},
        capture_output=True,
        text=True,
    )
    assert (done.returncode, done.stderr.splitlines()[-1]) == (0, "1 entry: 1 proved")
    assert done.stdout.splitlines()[1].split() == ["proved", "a(n)", "~", "2^n."]
