import pytest

from mapfviz.debugging.building import STEPS, judge_build
from mapfviz.debugging.counterexample.report import Examination
from mapfviz.formats.lessons import BUILT_IN_LESSONS, Scene
from mapfviz.model.errors import InputError
from mapfviz.model.semantics import SWAP
from mapfviz.solver.settings import UserEncoding
from tests.debugging.encodings import searched

START = Scene("", BUILT_IN_LESSONS / "build.json").load()


def text_after(steps, more=""):
    return "\n".join([START.user_encoding.text, *(step.rules for step in STEPS[:steps]), more])


def judged(text):
    return judge_build(UserEncoding(text), START.problem, 6)


@pytest.mark.parametrize(("steps", "fault"), list(enumerate([None, None, "two-places", "goal", "vertex", "swap"])))
def test_each_hint_passes_its_step_and_the_checker_confirms_the_next_ghost(steps, fault):
    progress = judged(text_after(steps))
    assert progress.done == steps
    if fault:
        assert fault in {each.kind for each in (*progress.solution.conflicts, *progress.solution.defects)}


def test_all_hints_together_agree_with_the_definitions():
    assert judged(text_after(len(STEPS))).done == len(STEPS)
    assert searched(Examination(UserEncoding(text_after(len(STEPS))), SWAP, instances=200)).verdict == "agrees"


@pytest.mark.parametrize(
    ("steps", "more", "done"),
    [
        (0, "{ move(A,U,V,T) } :- agent(A), edge(U,V), step(T).", 0),
        (0, "{ move(A,U,V,T) : vertex(U), vertex(V) } 1 :- agent(A), step(T).", 0),
        (0, "0 { move(R,X,Y,S) : edge(X,Y) } 1 :- S = 1..horizon, start(R,_).", 1),
        (1, "at(A,U,0) :- start(A,U). at(A,V,T) :- move(A,_,V,T).", 1),
        (1, "at(A,U,0) :- start(A,U). at(A,V,T) :- move(A,_,V,T). at(A,U,T) :- at(A,U,T-1), step(T).", 1),
        (4, ":- vertex(V), step(T), 2 { at(A,V,T) }.", 5),
        (5, ":- move(A,U,V,T), move(B,U,V,T), A < B.", 5),
    ],
)
def test_rules_in_other_styles_are_judged_by_their_models(steps, more, done):
    assert judged(text_after(steps, more)).done == done


@pytest.mark.parametrize(
    ("steps", "more"),
    [(0, "{ move(A,U,V,T) : edge(U,V) } = 1 :- agent(A), step(T)."), (4, ":- at(A,U,T), at(B,U,T).")],
)
def test_a_rule_that_bans_too_much_is_named_with_a_valid_plan(steps, more):
    text = text_after(steps, more)
    progress, line = judged(text), len(text.splitlines())
    assert (progress.done, progress.solution.valid) == (None, True)
    assert (line, line) in progress.lines


def test_a_syntax_error_names_its_line():
    with pytest.raises(InputError, match="line 2"):
        judged("a.\nb(.")
