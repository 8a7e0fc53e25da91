from mapfviz.model.plan import Plan
from mapfviz.model.semantics import FOLLOW, SWAP
from mapfviz.web.session.variants import Variants
from tests import analyses
from tests.problems import PAPER

DELAY = {"kind": "delay", "agent": "a", "step": 2, "amount": 2, "keepOrder": True}
REVERSE = {"kind": "reverse", "first": ["a", 2], "second": ["b", 1], "stretch": True}


def after(*requests, semantics=FOLLOW):
    solution = analyses.paper(semantics, optimal=True, atoms=("p",), waypoints={"a": (1,)}).solution
    variants = Variants(PAPER, solution, semantics)
    for request in requests:
        variants.apply(request)
    return variants


def test_a_changed_plan_claims_nothing_and_has_no_answer_set():
    changed = after(DELAY).solution(FOLLOW)
    assert (changed.plan.makespan, changed.optimal, changed.atoms, changed.waypoints) == (8, False, (), {"a": (1,)})


def test_changes_add_up_and_can_be_undone_or_reset():
    assert [change.words for change in after(DELAY, REVERSE).changes] == [
        "a leaves (1,1) later by 2",
        "b goes before a from (0,1) to (1,1)",
    ]
    assert after(DELAY, REVERSE, {"kind": "undo"}).solution(FOLLOW) == after(DELAY).solution(FOLLOW)
    variants = after(DELAY, {"kind": "recheck", "conflicts": "swap"}, {"kind": "reset"})
    assert variants.solution(variants.semantics) is variants.original


def test_the_same_delay_can_be_redone_on_the_fixed_timetable():
    variants = after(DELAY, {"kind": "redo-delay", "keepOrder": False})
    assert len(variants.changes) == 1
    assert [conflict.kind for conflict in variants.solution(FOLLOW).conflicts] == ["vertex"]


def test_a_recheck_finds_conflicts_that_the_earliest_times_then_mend():
    variants = after({"kind": "recheck", "conflicts": "follow"}, semantics=SWAP)
    rechecked = variants.solution(variants.semantics)
    assert ([conflict.kind for conflict in rechecked.conflicts], rechecked.optimal) == (["follow"], False)
    variants.apply({"kind": "hasten"})
    assert variants.solution(FOLLOW).plan == analyses.paper().plan


def test_a_refusal_leaves_the_plan_and_lasts_until_the_next_request():
    variants = after({**REVERSE, "stretch": False})
    assert (variants.changes, len(variants.refusal.cycle)) == ([], 2)
    variants.apply({**REVERSE, "first": ["a", 9]})
    assert "has changed" in variants.refusal.words
    variants.apply({"kind": "dismiss"})
    assert variants.refusal is None


def test_strokes_of_a_drawing_are_one_change():
    variants = Variants(PAPER, None, SWAP)
    assert variants.solution(SWAP) is None
    variants.apply({"kind": "draw", "routes": [["a", [["(0,2)", 0], ["(0,1)", 0]]]]})
    variants.apply({"kind": "draw", "routes": [["b", [["(1,0)", 0], ["(1,3)", 0]]]]})
    drawn = variants.solution(SWAP)
    assert (len(variants.changes), drawn.plan.moves) == (1, 2)
    assert {conflict.kind for conflict in drawn.conflicts} == {"goal", "illegal-move"}


def test_an_agent_that_the_plan_leaves_out_cannot_be_delayed():
    variants = Variants(PAPER, analyses.story_of(PAPER, Plan({})).solution, SWAP)
    variants.apply({**DELAY, "step": 0})
    assert "no move left" in variants.refusal.words
