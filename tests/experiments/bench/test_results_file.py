from dataclasses import replace

import pytest

from mapfviz.experiments.bench.results_file import ResultsFile
from mapfviz.experiments.bench.trials import Configuration, Trial
from mapfviz.model.errors import InputError
from mapfviz.solver.settings import Settings
from tests.problems import PAPER

FIRST, SECOND = (Trial("=1+1", PAPER, Configuration(name, Settings())) for name in ("-a", "b"))
ROW = replace(FIRST.blank("solved", "two\nlines"), seconds=0.5, makespan=5, optimal=False)


def test_rows_read_back_and_names_stay_text(tmp_path):
    path = tmp_path / "results.csv"
    ResultsFile(path).add(ROW)
    assert path.read_text().splitlines()[1].startswith("'=1+1,2,'-a,")
    assert [ResultsFile(path).row_of(trial) for trial in (FIRST, SECOND)] == [ROW, None]


def test_half_a_row_is_dropped(tmp_path):
    path = tmp_path / "results.csv"
    results = ResultsFile(path)
    results.add(ROW)
    whole = path.read_bytes()
    results.add(SECOND.blank("limit", ""))
    path.write_bytes(path.read_bytes()[:-9])
    assert ResultsFile(path).row_of(SECOND) is None
    assert path.read_bytes() == whole


def test_a_row_from_other_options_is_not_passed_off(tmp_path):
    results = ResultsFile(tmp_path / "results.csv")
    results.add(ROW)
    with pytest.raises(InputError, match="options have changed"):
        results.row_of(replace(FIRST, configuration=Configuration("-a", Settings(plain=True))))


@pytest.mark.parametrize("content", [b"notes", b"a,b\n1,2", b"\xff\n"])
def test_another_file_is_left_alone(tmp_path, content):
    (path := tmp_path / "other.csv").write_bytes(content)
    with pytest.raises(InputError, match="not a table of results"):
        ResultsFile(path)
    assert path.read_bytes() == content
