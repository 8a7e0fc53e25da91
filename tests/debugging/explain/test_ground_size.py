import threading

import clingo
import pytest

from mapfviz.debugging.explain.ground_size import measure
from mapfviz.formats.samples import sample
from mapfviz.model.semantics import SWAP
from mapfviz.solver.asp.facts import problem_facts, setting_facts
from mapfviz.solver.catalogue import source
from mapfviz.solver.settings import Settings
from mapfviz.solver.worker.job import Job
from tests.debugging.encodings import DIFFERENCES, EDGES, STEPS, mine

EXAMPLE = sample("paper-example").problem


def measured(text, **settings):
    return measure(EXAMPLE, mine(text), Settings(**settings))


def test_sizes_are_counted_by_rule_and_by_predicate_in_any_order_of_rules():
    size = measured(
        ":- pick(X), pick(Y), X < Y.\n{ pick(X) } :- n(X).\nn(X+1) :- n(X), X < 10.\nn(1).\n"
        "far(X) :- near(X), pick(X).\nnear(X+1) :- far(X), n(X).\nnear(1)."
    )
    by_line = {rule.line: (statements, literals) for rule, statements, literals in size.rules}
    assert [by_line[line] for line in (1, 2, 3, 4)] == [(45, 90), (10, 10), (9, 9), (1, 1)]
    assert [by_line[line][0] for line in (5, 6)] == [10, 10]
    assert size.rules[0].rule.text == ":- pick(X), pick(Y), X < Y."
    assert {("pick/1", 0, 10), ("n/1", 10, 0), ("vertex/1", 7, 0)} <= set(size.predicates)


def test_the_horizon_is_the_given_one_or_else_the_least():
    least, longer = measured(STEPS), measured(STEPS, horizon=10)
    assert (least.horizon, longer.horizon) == (5, 10)
    assert ("move/4", 0, 2 * 12 * 5) in least.predicates
    assert ("move/4", 0, 2 * 12 * 10) in longer.predicates


@pytest.mark.parametrize("text", [EDGES, DIFFERENCES])
def test_edges_and_differences_count(text):
    assert [size.statements for size in measured(text).rules if size.rule.line == 10] == [2 * 12]


def test_the_transitive_closure_is_the_largest_rule_of_order_asp():
    assert measured(source("order-asp")).rules[0].rule.text.startswith("precedes(E,G)")


def test_an_endless_rule_is_named(monkeypatch):
    monkeypatch.setattr("mapfviz.debugging.explain.ground_size.MOST_STATEMENTS", 5000)
    assert [rule.line for rule in measured(STEPS + "n(0).\nn(X+1) :- n(X).").unfinished] == [10]


def test_a_rule_that_is_stopped_from_outside_has_been_named():
    def note(update):
        if not isinstance(update, str) and [rule.line for rule in update.unfinished] == [2]:
            named.set()

    named = threading.Event()
    endless = mine("n(1..9999).\n:- n(X), n(Y), n(Z), X+Y+Z < 0.")
    job = Job(measure, EXAMPLE, endless, Settings(), time_limit=60, on_update=note)
    assert named.wait(60)
    job.cancel()
    assert job.outcome().stopped == "cancel"


@pytest.mark.parametrize("text", [STEPS, EDGES, source("vanilla", weighted=True), source("order-asp")])
def test_the_rules_add_up_to_what_clingo_grounds_in_one_go(text):
    class Counter(clingo.Observer):
        statements = 0

        def rule(self, *_):
            self.statements += 1

        weight_rule = acyc_edge = rule

    facts = [*problem_facts(EXAMPLE), *setting_facts(SWAP, 8)]
    control, counter = clingo.Control(["-c", "horizon=8"], logger=lambda code, message: None), Counter()
    control.add("facts", [], "".join(facts))
    control.ground([("facts", [])])
    control.register_observer(counter)
    control.add(text)
    control.ground()
    total = sum(size.statements for size in measured(text, horizon=8).rules)
    assert total == pytest.approx(counter.statements, rel=0.05)
