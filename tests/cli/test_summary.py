"""What a person sees of a run."""

from pathlib import Path

import pytest

import combi
from combi.display.progress import Forecast
from combi.display.verdicts import report_text as summary


@pytest.mark.parametrize("options", [{}, {"start": 3}, {"shard": (1, 3)}, {"core": True}])
def test_the_summary_fits_80_columns_and_has_no_rows_of_zeros(options):
    lines = summary(combi.certify(n=3, reference_limit=1, **options)).splitlines()
    assert max(map(len, lines)) <= 80
    assert not any("0" in line.split()[-2:-1] and "skipped" in line.split()[-1:] for line in lines)


def test_the_summary_shows_how_far_each_claim_reached():
    rows = [
        line.split() for line in summary(combi.certify("tasep", 4, reference_limit=2)).splitlines()
    ]
    assert ["T", "sweeps", "orbits", "lifting", "0-2", "20", "passed"] in rows
    assert [row[-1] for row in rows if "sweeps" in row] == ["passed"]


def test_the_records_fit_too():
    report = combi.merge(Path(__file__).parents[2] / "data/certificates/tasep.json")
    assert max(map(len, summary(report).splitlines())) <= 80


def test_no_time_is_forecast_from_short_tasks_or_from_compiling():
    forecast, total = Forecast(), 10**6
    assert {forecast.seconds_left(t, t, total, f"short {t}") for t in range(10)} == {None}
    steps = [(10, 10), (30, 1000), (31, 2000), (33, 4000)]
    left = [forecast.seconds_left(now, done, total, "long") for now, done in steps]
    assert left == [None, None, None, (total - 4000) / 1000]
    assert forecast.seconds_left(50, 5000, total, "next") == (total - 5000) / 1000
