"""Helpers shared by the tests."""

import contextlib
import csv
import io
import sys
from dataclasses import dataclass
from pathlib import Path
from unittest import mock

import pandas as pd

from fso_outage import Link, outage_probability
from fso_outage.cli.app import main

ROOT = Path(__file__).parents[2]
DATA = ROOT / "tests" / "data"


def read_reference(name):
    """The links of a reference table, and their independently computed outage."""
    table = pd.read_csv(DATA / name)
    expected = table.pop("reference_outage").to_numpy()
    return Link(**{column: table[column].to_numpy() for column in table}), expected


def as_number(value):
    try:
        return float(value)
    except (TypeError, ValueError):
        return value


def evaluate(link, snr_db=None, **options):
    return outage_probability(link, snr_db, full_output=True, **options)


@dataclass
class Outcome:
    status: int
    out: str
    err: str

    @property
    def rows(self):
        assert self.status == 0, self.err
        return list(csv.DictReader(io.StringIO(self.out)))

    def refused(self, *words):
        assert (self.status, self.out) == (2, ""), self.err
        assert all(word in self.err for word in words), self.err
        return True


def command(*arguments, stdin=b""):
    """Run `fso-outage` in this process."""
    out, err, status = io.StringIO(), io.StringIO(), 0
    with (
        mock.patch.object(sys, "argv", ["fso-outage", *map(str, arguments)]),
        mock.patch.object(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin))),
        contextlib.redirect_stdout(out),
        contextlib.redirect_stderr(err),
    ):
        try:
            main()
        except SystemExit as stop:
            status = stop.code or 0
    return Outcome(status, out.getvalue(), err.getvalue())
