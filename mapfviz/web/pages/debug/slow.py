"""Why is it slow? The size of the grounding, by rule and by predicate."""

import streamlit as st

from mapfviz.debugging.explain.explanation import GroundSize
from mapfviz.debugging.explain.ground_size import measure
from mapfviz.figures.charts.size_chart import MOST_BARS, bar_chart
from mapfviz.model.words import counted
from mapfviz.solver.asp.excerpt import places_of
from mapfviz.web.jobs import background
from mapfviz.web.pages.debug import questions
from mapfviz.web.pages.debug.annotations import Annotation
from mapfviz.web.text import escape

_NAME = "debug-slow"


def show_slow(*, unasked: bool = False) -> list[Annotation]:
    with st.container(key="findings"):
        if questions.is_open(_NAME) if unasked else st.button("Why is it slow?", type="primary"):
            questions.ask(_NAME, measure)
        answer = questions.follow(_NAME, "Measuring")
        if not background.ticket(_NAME):
            st.caption("Grounds the encoding on this instance, and counts what each rule and each predicate adds.")
        if answer is None:
            return questions.errors_of(_NAME)
        size: GroundSize = answer.value or GroundSize()
        if not answer.current:
            questions.show_outdated()
        elif size.unfinished or (answer.stop and not size.rules):
            where = f" of {places_of(size.unfinished)}" if size.unfinished else ""
            st.error(escape(f"The grounding{where} did not finish. {answer.stop}"))
        else:
            st.info(escape(_summary(size) + f" {answer.stop}"))
        if size.notes:
            st.caption(escape(" ".join(size.notes)))
    if size.rules:
        _show_charts(size)
    return _annotations(size) if answer.current else []


def _summary(size: GroundSize) -> str:
    if not size.rules:
        return "The encoding has no rules."
    total, largest = sum(rule.statements for rule in size.rules), size.rules[0]
    atoms = sum(predicate.facts + predicate.open_atoms for predicate in size.predicates)
    return (
        f"The encoding grounds to {counted(total, 'rule')}{f' over {atoms:,} atoms' if atoms else ''}. The largest "
        f"share, {largest.statements / max(total, 1):.0%}, comes from {largest.rule.place}."
    )


def _show_charts(size: GroundSize) -> None:
    by_rule, by_predicate = st.tabs(["By rule", "By predicate"], key=f"{_NAME}-chart")
    rules = bar_chart(
        [f"{rule.file or 'Line'} {rule.line} · {rule.text}" for rule, _, _ in size.rules],
        {"ground rules": [rule.statements for rule in size.rules]},
        [f"{counted(rule.literals, 'literal')} in all" for rule in size.rules],
    )
    predicates = bar_chart(
        [predicate.predicate for predicate in size.predicates],
        {
            "atoms that the solver decides": [predicate.open_atoms for predicate in size.predicates],
            "facts": [predicate.facts for predicate in size.predicates],
        },
    )
    for tab, figure, count in ((by_rule, rules, len(size.rules)), (by_predicate, predicates, len(size.predicates))):
        tab.plotly_chart(figure, config={"displayModeBar": False})
        if count > MOST_BARS:
            tab.caption(f"The largest {MOST_BARS} of {count}.")


def _annotations(size: GroundSize) -> list[Annotation]:
    blamed = [(rule, "The grounding of this rule did not finish.") for rule in size.unfinished]
    blamed = blamed or [(rule, f"The largest: {counted(count, 'ground rule')}.") for rule, count, _ in size.rules[:1]]
    return [Annotation("blamed", rule.line, rule.last_line, text, rule.file) for rule, text in blamed]
