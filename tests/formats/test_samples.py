"""Each sample shows what its comments say."""

from dataclasses import replace

import pytest

from mapfviz.formats.samples import sample, samples
from mapfviz.model.errors import InputError
from mapfviz.model.semantics import FOLLOW, Semantics
from mapfviz.resources import SAMPLE_INSTANCES
from mapfviz.solver.run import solve
from tests.exhaustive import least_makespan
from tests.formats.examples import essence
from tests.problems import PAPER


def solved(name, **changes):
    return solve(sample(name).problem, replace(sample(name).settings, **changes))


def costs(result):
    return [(solution.plan.makespan, solution.plan.sum_of_costs) for solution in result.solutions]


def test_every_file_is_a_sample():
    assert {each.path for each in samples()} == set(SAMPLE_INSTANCES.glob("*.lp"))
    assert sample("siding.lp").settings.waypoints == 1
    with pytest.raises(InputError, match="There is no sample"):
        sample("../siding")


@pytest.mark.parametrize("name", [each.name for each in samples()])
def test_the_suggested_settings_give_an_answer(name):
    result = solved(name)
    assert result.status == ("unsolvable" if name == "dead-end" else "solved")
    assert all(solution.valid for solution in result.solutions)


def test_the_paper_example():
    assert essence(sample("paper-example").problem) == essence(PAPER)
    assert [makespan for makespan, _ in costs(solved("paper-example", models=0))] == [6, 7]


def test_the_rotation_needs_swap():
    assert [makespan for makespan, _ in costs(solved("rotation", models=0))] == [1, 3]
    assert least_makespan(sample("rotation").problem, FOLLOW) is None


def test_the_siding_needs_its_waypoint():
    assert solved("siding", waypoints=0).scope == "path-based"


def test_the_objectives_disagree():
    assert costs(solved("makespan-or-cost")) == [(8, 16)]
    assert costs(solved("makespan-or-cost", horizon=7)) == [(7, 17)]


def test_the_safety_periods_of_the_weighted_sample():
    expected = {"swap": 3, "edge-follow": 3, "safety=2": 3, "follow": 4, "safety=5": 6}
    assert {name: least_makespan(sample("weighted").problem, Semantics.parse(name)) for name in expected} == expected
