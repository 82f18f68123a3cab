"""The command line: ``sage-riordan``, or ``python -m sage_riordan``."""

from __future__ import annotations

import argparse
import io
import json
import os
import sys
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from enum import IntEnum
from functools import partial
from pathlib import Path
from typing import Callable, TextIO

from sage.misc.latex import latex

from ._version import __version__
from .base.support.options import options
from .doors import prove
from .oeis.batches import check_entries, files_in
from .oeis.report_formats import PAGE_START, Plain, as_html, as_table, page_end, proof_as_html
from .riordan.certificate_checks import check_certificate
from .series.proofs.proof import Proof
from .text.files.disk import read_text


class Status(IntEnum):
    """The exit status. Of several that apply, the least but 0 is given."""

    SETTLED, FALSE, UNREADABLE, OPEN, INTERRUPTED = 0, 1, 2, 3, 130


_STATUSES = "exit status: 0, nothing is false or open; 1, something is refuted or invalid; 2, the input cannot be read; 3, something is left open"
#: Where no person watches, progress is written this often, in seconds.
_LOG_INTERVAL = 10


def _write_proof(proof: Proof, arguments: argparse.Namespace) -> Status:
    verdict = "proved" if proof.holds is True else "refuted" if proof.holds is False else "unknown"
    found: Plain = {
        "verdict": verdict,
        "statement": proof.statement,
        "proof": repr(proof),
        "latex": str(latex(proof)),
    }
    if proof.holds is True:
        found["trusted"] = proof.trusted
        try:
            found["certificate"] = proof.certificate()
        except ValueError:  # its numbers, or one of its series, cannot be written
            found["certificate"] = None
    if proof.counterexample:
        found["counterexample"] = {name: int(value) for name, value in proof.counterexample.items()}
    if arguments.html:
        with _page(arguments.html) as page:
            page.write(PAGE_START + proof_as_html(found) + page_end(""))
    if arguments.html != "-":
        print(json.dumps(found) if arguments.json else proof)
    return {"proved": Status.SETTLED, "refuted": Status.FALSE, "unknown": Status.OPEN}[verdict]


@contextmanager
def _page(name: str) -> Iterator[TextIO]:
    if name == "-":
        yield sys.stdout
    else:
        with open(name, "w", encoding="utf-8", errors="replace") as stream:
            yield stream


def _prove(arguments: argparse.Namespace) -> Status:
    text = sys.stdin.read() if arguments.text == "-" else arguments.text
    return _write_proof(prove(text, library=arguments.library), arguments)


def _verify(arguments: argparse.Namespace) -> Status:
    try:
        data = json.loads(sys.stdin.read() if arguments.file == "-" else read_text(arguments.file))
    except (ValueError, RecursionError) as error:
        raise ValueError(f"{arguments.file} is not JSON: {error}") from None
    is_output_of_prove = isinstance(data, dict) and "certificate" in data
    try:
        proof = check_certificate(data["certificate"] if is_output_of_prove else data)
        if (
            is_output_of_prove
            and data.get("statement", proof.statement) != data["certificate"]["claim"]
        ):
            raise ValueError("the statement of this file is not the claim of its certificate")
    except ValueError as error:
        print(
            json.dumps({"verdict": "invalid", "reason": str(error)})
            if arguments.json
            else f"Invalid: {error}"
        )
        return Status.FALSE
    return _write_proof(proof, arguments)


@contextmanager
def _executor(arguments: argparse.Namespace) -> Iterator[Executor | None]:
    if arguments.scheduler:
        try:
            from distributed import Client
        except ImportError:
            raise ValueError(
                '--scheduler needs Dask; in the clone, type: pip install ".[dask]"'
            ) from None
        with Client(arguments.scheduler) as client:
            yield client.get_executor(pure=False)
    elif arguments.jobs > 1:
        # Each thread only waits for a process of its own, so the death of one harms no other.
        pool = ThreadPoolExecutor(arguments.jobs)
        try:
            yield pool
        finally:
            pool.shutdown(wait=False, cancel_futures=True)
    else:
        yield None


class _Progress:
    """A line on the standard error that counts the reports, out of so many files."""

    def __init__(self, files: int) -> None:
        self._files, self._is_watched = files, sys.stderr.isatty()
        self._due = 0.0
        self.entries, self.verdicts = 0, Counter[str]()

    def summary(self) -> str:
        counts = ", ".join(f"{count} {word}" for word, count in self.verdicts.most_common())
        total = f" of {self._files}" if self.entries < self._files else ""
        return f"{self.entries}{total} {'entry' if self.entries == 1 and not total else 'entries'}: {counts or 'no lines'}"

    def clear(self) -> None:
        if self._is_watched:
            print("\r\033[K", end="", file=sys.stderr, flush=True)

    def note(self, report: Plain) -> None:
        self.entries += 1
        self.verdicts.update(line["verdict"] for line in report["lines"])
        if "error" in report:
            self.verdicts["malformed" if report.get("malformed") else "not finished"] += 1
        if self._is_watched:
            print(self.summary()[:79], end="", file=sys.stderr, flush=True)
        elif self.entries < self._files and time.monotonic() >= self._due:
            self._due = time.monotonic() + _LOG_INTERVAL
            print(self.summary(), file=sys.stderr, flush=True)

    def status(self) -> Status:
        causes = {
            "refuted": Status.FALSE,
            "malformed": Status.UNREADABLE,
            "unknown": Status.OPEN,
            "not finished": Status.OPEN,
        }
        return min(
            (causes[word] for word in self.verdicts if word in causes), default=Status.SETTLED
        )


def _check(arguments: argparse.Namespace) -> Status:
    paths = arguments.paths
    library = arguments.library or next((path for path in paths if Path(path).is_dir()), None)
    progress = _Progress(files := sum(1 for path in paths for _ in files_in(path)))
    if not files:
        raise ValueError(f"there is no file of entries, such as A000108.seq, in {', '.join(paths)}")
    with ExitStack() as stack:
        executor = stack.enter_context(_executor(arguments))
        reports = check_entries(
            map(Path, paths),
            library,
            executor,
            arguments.seconds,
            arguments.memory * 2**20,
            arguments.output,
        )
        if page := arguments.html and stack.enter_context(_page(arguments.html)):
            page.write(PAGE_START)
        for report in reports:
            progress.clear()
            if page:
                page.write(as_html(report))
            if arguments.html != "-":
                print(json.dumps(report) if arguments.json else as_table(report), flush=True)
            progress.note(report)
        if page:
            page.write(page_end(progress.summary()))
    progress.clear()
    print(progress.summary(), file=sys.stderr)
    return progress.status()


def _positive(text: str) -> int:
    if not text.isdecimal() or not int(text):
        raise argparse.ArgumentTypeError("a positive whole number was expected")
    return int(text)


def _command(
    commands: argparse._SubParsersAction[argparse.ArgumentParser],
    name: str,
    run: Callable[[argparse.Namespace], int],
    words: str,
) -> argparse.ArgumentParser:
    """Return a new command, with the options that all have."""
    command = commands.add_parser(
        name, help=words, description=f"{words[0].upper()}{words[1:]}.", epilog=_STATUSES
    )
    command.set_defaults(run=run)
    command.add_argument(
        "--json",
        action="store_true",
        help="print one line of JSON" + " for each entry" * (name == "check"),
    )
    command.add_argument(
        "--html",
        metavar="FILE",
        nargs="?",
        const="-",
        help="write one self-contained page to FILE, or else print it",
    )
    command.add_argument(
        "--proof-seconds",
        metavar="N",
        type=_positive,
        default=options.proof_seconds,
        help="the time for one proof (default: %(default)s)",
    )
    return command


def _add_options_of_runs(check: argparse.ArgumentParser) -> None:
    workers = check.add_mutually_exclusive_group()
    workers.add_argument(
        "--jobs", "-j", metavar="N", type=_positive, default=1, help="check N entries at a time"
    )
    workers.add_argument(
        "--scheduler", metavar="ADDRESS", help="check on the Dask cluster that has this scheduler"
    )
    check.add_argument(
        "--seconds",
        metavar="S",
        type=float,
        default=120,
        help="the time for one entry (default: %(default)s)",
    )
    check.add_argument(
        "--memory",
        metavar="MB",
        type=_positive,
        default=2048,
        help="the memory for one entry (default: %(default)s)",
    )
    check.add_argument(
        "--output",
        "-o",
        metavar="FILE",
        help="keep the reports in FILE as lines of JSON; an interrupted run goes on where that ends",
    )


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "sage-riordan",
        description="Prove identities, verify certificates, and check entries of the OEIS.",
        epilog=_STATUSES,
    )
    parser.add_argument("--version", action="version", version=f"sage_riordan {__version__}")
    add = partial(_command, parser.add_subparsers(required=True, metavar="COMMAND"))
    library = "the folder or the file in which A-numbers are looked up"

    proving = add("prove", _prove, "prove or refute a claim")
    proving.add_argument("text", metavar="TEXT", help="the claim, or - for the standard input")
    proving.add_argument("--library", metavar="PATH", help=library)

    verify = add("verify", _verify, "check a certificate, or what prove --json has printed")
    verify.add_argument("file", metavar="FILE", help="a file of JSON, or - for the standard input")

    check = add("check", _check, "give a verdict on each formula line of some entries of the OEIS")
    check.add_argument(
        "paths",
        metavar="PATH",
        nargs="+",
        help="a file in the internal format or JSON, or a folder of such",
    )
    check.add_argument(
        "--library", metavar="PATH", help=f"{library} (default: the first folder that is checked)"
    )
    _add_options_of_runs(check)
    return parser


def main(words: Sequence[str] | None = None) -> int:
    """Run a command, and return its exit status."""
    words = list(sys.argv[1:] if words is None else words)
    if words[:1] == ["prove"]:  # a claim may start with a minus, and is then no option
        words = [
            f" {word}" if word[:1] == "-" and word[:2] != "--" and "=" in word else word
            for word in words
        ]
    arguments = (parser := _parser()).parse_args(words)
    if arguments.json and arguments.html == "-":
        parser.error("with --json, --html needs the name of a file")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with options(proof_seconds=arguments.proof_seconds):
            return arguments.run(arguments)
    except (KeyboardInterrupt, InterruptedError):
        print("\nsage-riordan: interrupted", file=sys.stderr)
        return Status.INTERRUPTED
    except BrokenPipeError:  # the reader has seen enough, as "head" does
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return Status.INTERRUPTED
    except (ValueError, ArithmeticError, OSError) as error:
        print(f"sage-riordan: {error}", file=sys.stderr)
        return Status.UNREADABLE
