"""Parses the arguments of the ``sphinx-refsection`` command and runs it, without using Sphinx."""

from __future__ import annotations

import argparse
import io
import sys
from collections.abc import Sequence
from pathlib import Path

from ..problems import CommandError
from .add import add
from .check import find_faults
from .resolver import DEFAULT_ADDRESS, Resolver


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    arguments = _parser().parse_args(argv)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # Some consoles cannot print every key.
    try:
        if arguments.command == "check":
            lines = find_faults(
                arguments.files, arguments.encoding, arguments.language, arguments.macro
            )
        else:
            resolver = Resolver(arguments.resolver, arguments.timeout)
            lines = add(
                arguments.to, arguments.dois, resolver, arguments.encoding, arguments.language
            )
    except CommandError as error:
        print(f"sphinx-refsection: {error}; nothing was added", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 130
    for line in lines:
        print(line)
    return int(arguments.command == "check" and bool(lines))


def _parser() -> argparse.ArgumentParser:
    files = argparse.ArgumentParser(add_help=False)
    files.add_argument("--encoding", help="as refsection_encoding")
    files.add_argument("--language", default="en", help="the project's, which hints at a code page")
    parser = argparse.ArgumentParser("sphinx-refsection", description="Look after .bib files.")
    commands = parser.add_subparsers(dest="command", required=True)

    add = commands.add_parser("add", parents=[files], help="fetch entries, and print their keys")
    add.add_argument("dois", nargs="+", metavar="DOI", help="a DOI or an arXiv number")
    add.add_argument("--to", required=True, type=Path, metavar="FILE", help="the .bib file")
    add.add_argument("--resolver", default=DEFAULT_ADDRESS, metavar="URL", help="%(default)s")
    add.add_argument("--timeout", default=20, type=_seconds, metavar="SECONDS", help="%(default)s")

    check = commands.add_parser("check", parents=[files], help="report the faults of all entries")
    check.add_argument("files", nargs="+", metavar="FILE", help="in the order of the project")
    check.add_argument(
        "--macro", action="append", default=[], metavar="NAME", help="one of refsection_macros"
    )
    return parser


def _seconds(typed: str) -> float:
    if not 0 < float(typed) <= 3600:
        raise argparse.ArgumentTypeError("give a number above 0, and at most 3600")
    return float(typed)
