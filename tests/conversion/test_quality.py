"""Conversion as a whole, with nothing learned, on sentences of many kinds.

sentences.tsv was written for this test by a model, and its readings are model-labelled. Nothing is trained or tuned on
it. A valid other spelling counts as an error, so the ceilings leave room for near ties to tip over in a refit. Lower
them when the models get better; never edit a sentence to fit.
"""

from itertools import groupby
from pathlib import Path

import pytest

from conversion import Converter
from tools.sets import error_rate, read_set

ROWS = read_set(Path(__file__).with_name("sentences.tsv"))
MOST_ERRORS = 1.3  # percent of characters
MOST_ERRORS_OF_A_KIND = 3.0


@pytest.fixture(scope="module")
def outputs():
    converter = Converter()
    return {row.reading: converter.convert(row.reading).text for row in ROWS}


def errors_in(rows, outputs):
    return error_rate(rows, [outputs[row.reading] for row in rows])


def test_all_sentences(outputs):
    wrong = [f"{row.text} {outputs[row.reading]}" for row in ROWS if outputs[row.reading] != row.text]
    assert errors_in(ROWS, outputs) <= MOST_ERRORS, "\n".join(wrong)


def test_no_kind_of_writing_falls_behind(outputs):
    rates = {kind: errors_in(list(rows), outputs) for kind, rows in groupby(ROWS, lambda row: row.document)}
    assert {kind: rate for kind, rate in rates.items() if rate > MOST_ERRORS_OF_A_KIND} == {}
