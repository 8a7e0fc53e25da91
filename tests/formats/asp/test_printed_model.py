"""One plan, printed in the conventions that encodings have."""

from itertools import pairwise

import pytest

from mapfviz.model.plan import Plan
from mapfviz.model.problem import Agent, Problem
from tests.formats.examples import FACTS, MAP, SCENARIO, TEE, TEE_PLAN, opened, refusal

STROLLS = {0: [(0, 0), (1, 0), (2, 0), (2, 0)], 1: [(1, 1), (1, 1), (1, 0), (0, 0)]}


def positions(form, strolls=STROLLS):
    return [
        form.format(a=agent, v=f"({x},{y})", x=x, y=y, t=time)
        for agent, stroll in strolls.items()
        for time, (x, y) in enumerate(stroll)
    ]


def moves(form):
    return [
        form.format(a=agent, u=f"({x},{y})", v=f"({p},{q})", d=f"({p - x},{q - y})", dx=p - x, dy=q - y, t=t + 1, s=t)
        for agent, stroll in STROLLS.items()
        for t, ((x, y), (p, q)) in enumerate(pairwise(stroll))
        if (x, y) != (p, q)
    ]


def answer(atoms):
    return f"Answer: 1\n{' '.join(atoms)}\nSATISFIABLE\n"


PATHS = moves("use({a},{u},{v})")
STYLES = [
    *map(positions, ["at({a},{v},{t})", "plan({a},{t},{v})", "at({a},{x},{y},{t})", "is({t},robot({a}),{v})"]),
    *map(positions, ["holds(at({a},{v}),{t})", "position(robot({a}),cell({x},{y}),{t})"]),
    *map(moves, ["move({a},{u},{v},{s})", "move({a},{t},{u},{v})", "move({a},{v},{t})", "move(robot({a}),{d},{t})"]),
    *map(moves, ["drive({a},{u},{v},{t})", "do({a},step({dx},{dy}),{s})", "occurs({a},move({u},{v}),{t})"]),
    [*PATHS, "before(0,1,(1,0))", "before(0,1,(0,0))"],
    [*PATHS, "after(1,0,(1,0))", "after(1,0,(0,0))"],
    [*PATHS, "dl(t(0,(1,0)),1)", "dl(t(0,(2,0)),2)", "dl(t(1,(1,0)),2)", "dl(t(1,(0,0)),3)"],
    [atom for atom in positions("at({a},{v},{t})") if not atom.endswith(",0)")],
    [*positions("at({a},{v},{t})"), "cost(0,2)", "time(3)", "dist(0,(2,0),0)", "goal(0,(2,0))"],
]


@pytest.mark.parametrize("atoms", STYLES, ids=lambda atoms: f"{atoms[0]} {atoms[-1]}")
def test_any_convention_gives_the_plan_and_says_how_it_was_read(atoms):
    facts = "".join(f"{atom}.\n" for atom in atoms if not atom.startswith("goal"))
    for result in (opened(FACTS, answer(atoms)), opened(MAP, SCENARIO, answer(atoms)), opened(facts, onto=TEE)):
        (solution,) = result.solutions
        assert (solution.plan, solution.valid) == (TEE_PLAN, True)
        assert result.caveats[0].startswith("The plan was read as ")


def test_positions_in_a_file_of_facts_are_a_plan_and_no_part_of_the_instance():
    plan = ".".join(positions("at({a},{v},{t})")) + "."
    for result in (opened(FACTS, plan), opened(FACTS + plan)):
        assert (result.solutions[0].plan, result.problem.extras) == (TEE_PLAN, None)


def test_an_agent_that_never_moves_is_not_overlooked():
    through = ["move(0,(0,0),(1,0),1)", "move(0,(1,0),(2,0),2)"]
    seen = positions("at({a},{v},{t})", {0: STROLLS[0][:3], 1: [(1, 0)] * 3})
    idle = SCENARIO.replace("1\t1\t0\t0", "1\t0\t1\t0")
    for result in (opened(MAP, answer(through + seen)), opened(MAP, idle, answer(through))):
        assert [conflict.kind for conflict in result.solutions[0].conflicts] == ["vertex"]


def test_typed_atoms_may_have_spaces():
    assert opened(FACTS, " ".join(positions("at({a}, ({x}, {y}), {t})"))).solutions[0].plan == TEE_PLAN


def test_an_instances_own_tables_are_no_plan():
    assert opened("edge(1,2). start(a,1). goal(a,2).", "pos(1,0,0). pos(2,1,0).").solutions == ()
    assert opened(FACTS, ".".join(positions("reach({a},{v},{t})")) + ".").solutions == ()


def test_agents_with_other_names_are_paired_by_their_starts():
    result = opened(FACTS, answer(positions("at(r{a},{v},{t})")))
    assert result.solutions[0].plan == TEE_PLAN
    assert "paired by their starts" in result.notes[0]


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        (lambda atoms: [it for it in atoms if it != "at(1,(1,1),1)"], "Agent 1 is nowhere at time 1"),
        (lambda atoms: [*atoms, "at(0,(1,1),3)"], "Agent 0 is in two places at time 3"),
        (lambda atoms: [*atoms, "at(7,(1,1),3)"], "7, which is not an agent"),
        (lambda atoms: atoms[:4], "Agent 1 is nowhere at time 0"),
        (lambda atoms: [it.replace("0,(1,0),1", "0,(5,5),1") for it in atoms], "jumps from (0,0) to (5,5)"),
    ],
)
def test_a_slip_is_not_read_away(change, fault):
    (solution,) = opened(FACTS, answer(change(positions("at({a},{v},{t})")))).solutions
    assert fault in " ".join(each.message for each in (*solution.defects, *solution.conflicts))


@pytest.mark.parametrize("form", ["at({a},{v},{t})", "at({a},{t},{v})", "at({t},{a},{v})"])
def test_agents_vertices_and_times_may_all_be_numbers(form):
    line = Problem(tuple("1234"), dict.fromkeys(pairwise("1234"), 1), (Agent("1", "1", "3"), Agent("2", "2", "4")))
    strolls = {"1": "1123", "2": "2344"}
    atoms = [form.format(a=a, v=v, t=t) for a, stroll in strolls.items() for t, v in enumerate(stroll)]
    assert opened(answer(atoms), onto=line).solutions[0].plan == Plan.from_strolls(strolls)


@pytest.mark.parametrize(
    "atoms",
    [
        ["colour(0,red)"],
        ["move(0,right,1)", "move(1,up,2)"],
        ["move(0,(0,0),right,1)"],
        positions("at({a},c{x}{y},{t})"),
    ],
)
def test_atoms_that_give_no_plan_get_no_verdict(atoms):
    assert "No plan on this map could be read from" in refusal(FACTS, answer(atoms))


def test_a_pattern_settles_what_the_values_cannot():
    late = answer(moves("move({a},{u},{v},{t})"))
    assert opened(FACTS, late, output="move(Agent,From,To,Departure)").solutions[0].plan.makespan == 4
    assert "No atom has the pattern" in refusal(FACTS, late, output="at(Agent,Vertex,Time)")
