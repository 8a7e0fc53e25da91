"""Shows the rules that an explanation blames: in words, as a list of ground instances, and as marks on the map."""

from collections.abc import Sequence
from itertools import chain
from typing import Any

import streamlit as st

from mapfviz.debugging.explain.explanation import Cycle, Instance, Pointer, Reason
from mapfviz.figures.scene.player_data import Highlights
from mapfviz.model.words import counted
from mapfviz.web.pages.debug.starts import current_encoding
from mapfviz.web.text import escape


def show_summaries(reasons: Sequence[Reason], lead: str = "", *, only_cycles: bool = False) -> None:
    """In one paragraph, to leave room for the map."""
    lines = [] if only_cycles else [escape(" ".join([lead, *(reason.summary for reason in reasons)]).strip())]
    lines += [f"**Cycle:** {escape(reason.cycle)}" for reason in reasons if reason.cycle]
    if any(lines):
        st.markdown("  \n".join(lines))


def headed(pointer: Pointer, heading: str, text: str) -> str:
    """Markdown that leads with the lines which the editor marks."""
    places = pointer.places(current_encoding().name)
    bold = f"{heading} Look at {places}.".strip() if places else heading
    return f"**{escape(bold)}** {escape(text)}" if bold else escape(text)


def offer_hint(pointer: Pointer) -> None:
    if hint := pointer.hint:
        with st.popover("Hint", icon=":material/lightbulb:", width="content"):
            st.markdown(escape(f"In {hint.file}: {hint}" if current_encoding().others else hint))
            if hint.after:
                st.code(hint.after, language=None, wrap_lines=True)


def highlights_of(instances: Sequence[Instance], agents: Sequence[str] = (), *, seek: bool = False) -> Highlights:
    def distinct(field: str) -> tuple[Any, ...]:
        return tuple(dict.fromkeys(chain.from_iterable(getattr(instance, field) for instance in instances)))

    times = [instance.time for instance in instances if instance.time is not None]
    time = min(times) if seek and times else None
    return Highlights(distinct("agents") or tuple(agents), distinct("vertices"), distinct("edges"), time)


def choose_marked(reasons: Sequence[Reason], key: str) -> tuple[Sequence[Instance], Cycle | None]:
    """Lets the user pick what the map shows: a cycle, all instances of one rule, or a single instance."""
    options: dict[str, tuple[Sequence[Instance], Cycle | None]] = {}
    for cycle in (reason.cycle for reason in reasons if reason.cycle):
        options[f"a candidate with the cycle at {cycle.nodes[0]}"] = ([instance for _, instance in cycle.steps], cycle)
    # The rule with the fewest instances is usually the one that says where the trouble is.
    for culprit in sorted((culprit for reason in reasons for culprit in reason.culprits), key=lambda it: it.needed):
        if len(culprit.instances) > 1:
            options[f"{culprit.rule.place}, {counted(len(culprit.instances), 'case')}"] = (culprit.instances, None)
        for instance in culprit.instances:
            options[f"{culprit.rule.place}: {' '.join(instance.text.split())}"] = ([instance], None)
    if len(options) < 2:
        return next(iter(options.values()), ((), None))
    label = "On the map"
    return options[
        st.selectbox(label, options, format_func=f"{label}: {{}}".format, key=key, label_visibility="collapsed")
    ]


def show_listing(reasons: Sequence[Reason]) -> None:
    if any(reason.culprits for reason in reasons):
        with st.expander("The rules that reject it, with values"):
            st.code("\n\n".join(reason.listing for reason in reasons), language=None, wrap_lines=True)
