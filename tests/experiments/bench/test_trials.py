from dataclasses import replace

from mapfviz.experiments.bench.sweep import Sweep
from mapfviz.experiments.bench.trials import Configuration, Trial
from mapfviz.model.plan import Plan
from mapfviz.model.semantics import Semantics
from mapfviz.solver.result import Result, Solution
from mapfviz.solver.settings import Settings, UserEncoding
from tests.problems import PAPER, slowed


def trial(name="paper", problem=PAPER, settings=None, **options):
    return Trial(name, problem, Configuration("c", settings or Settings(), **options))


def test_a_run_gives_figures():
    row = trial(settings=Settings("vanilla")).run()
    assert (row.status, row.makespan, row.agents, row.solved) == ("solved", 5, 2, True)
    assert row.rules > 0


def test_a_wrong_plan_is_caught_even_if_the_solver_vouches_for_it():
    wrong = Solution(Plan.from_strolls({"a": ["(0,2)", "(1,3)"], "b": ["(1,0)", "(0,0)"]}), conflicts=())
    row = trial().measure(Result("solved", solutions=(wrong,)))
    assert (row.status, row.makespan, row.decided) == ("invalid", None, False)
    assert "jumps" in row.message


def test_scaling_stretches_durations_safety_period_and_horizon():
    problem, settings = trial(settings=Settings(conflicts=Semantics("safety", 2), horizon=7), scale=10).task
    assert (problem, settings.conflicts.period, settings.horizon) == (slowed(PAPER, 10), 20, 70)
    assert "limit of 1,000,000" in trial(scale=2_000_000).run().message


def test_a_horizon_comes_from_the_name_of_the_file():
    assert trial("room_a5_h10.lp", horizon_factor=1.1).task[1].horizon == 11
    assert trial("room_a5_h10.lp").task[1].horizon is None
    assert trial("set_h3/room.lp", horizon_factor=1).task[1].horizon is None


def test_the_fingerprint_follows_what_the_run_depends_on():
    settings = [Settings(time_limit=5), Settings(UserEncoding("a.")), Settings(UserEncoding("b."))]
    different = [trial(), trial(scale=2), trial(problem=slowed(PAPER, 2)), *(trial(settings=each) for each in settings)]
    assert len({each.fingerprint for each in different}) == len(different)
    assert trial(settings=Settings(time_limit=60.0)).fingerprint == trial().fingerprint


def test_a_sweep_shows_that_only_time_steps_grow():
    settings = {name: Settings(name, plain=True) for name in ("vanilla", "order-dc", "order-ac")}
    comparison = Sweep("paper", PAPER, settings, scales=(2, 6))
    while pending := comparison.pending():
        comparison.rows.append(pending[0].run())
    steps, differences, acyclicity = map(comparison.rows_of, settings)
    assert steps[1].rules > 3 * steps[0].rules
    assert differences[1].rules == differences[0].rules
    assert [row.status for row in acyclicity] == ["refused"]
    assert not replace(comparison, rows=[replace(steps[0], stopped="cancel")]).pending()
