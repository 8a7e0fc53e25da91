"""What went wrong or was assumed when something was opened, and the choices that can be revised."""

import streamlit as st

from mapfviz.formats.reading import GOAL_RULES
from mapfviz.model.limits import MAX_AGENTS
from mapfviz.web.session import state
from mapfviz.web.sidebar.opening import revise
from mapfviz.web.text import escape, show_error
from mapfviz.web.widgets import tied, tied_choice


def has_notice() -> bool:
    session = state.session()
    return bool(session.notice.error or session.notice.notes or session.scene in session.displaced)


def show_notice() -> None:
    """Each page calls it once, at a place where it takes no room from the map."""
    if not has_notice():
        return
    session = state.session()
    notice, is_displaced = session.notice, session.scene in session.displaced
    with st.container(key="notice", horizontal=True, vertical_alignment="center", wrap=False, gap="xsmall"):
        notes = [*notice.notes, *(["Your own encoding was replaced."] if is_displaced else [])]
        if notice.error:
            show_error(notice.error)
        elif notice.source and (notice.source.choices.swap_guessed or notice.source.choices.suggest_two_way):
            st.warning(escape(" ".join(notes)), icon=":material/warning:")
        else:
            st.info(escape(" ".join(notes)), icon=":material/info:")
        if is_displaced:
            st.button("Bring back my encoding", on_click=_bring_back)
        st.button("Dismiss", on_click=_dismiss, type="tertiary")


def _dismiss() -> None:
    session = state.session()
    session.notice = state.Notice(source=session.notice.source)
    session.displaced.pop(session.scene, None)


def _bring_back() -> None:
    if encoding := state.session().displaced.get(state.session().scene):
        state.displace_encoding(encoding)
        state.set_user_encoding(encoding, select=False)
    _dismiss()


def show_choices() -> None:
    """The ways in which the opened files could be read otherwise."""
    session = state.session()
    source = session.notice.source
    if source is None:
        return
    choices, problem = source.choices, state.workspace().problem
    most = min(choices.available_agents, MAX_AGENTS)
    if most > 2:
        count = tied("choice-agents", min(len(problem.agents), most), lambda count: revise(source, agents=count))
        st.number_input(f"Agents to take, of {choices.available_agents:,}", 0, most, **count)
    if choices.one_way:
        two_way = tied("choice-two-way", source.options.two_way, lambda chosen: revise(source, two_way=chosen))
        st.toggle("Read edges as two-way", **two_way)
    run = state.desk().run
    if choices.goal_rules and run and run.opened:
        # A plan needs no assignment, so here one can be taken back too.
        labels = {"": "any robot may serve any goal", **GOAL_RULES}
        rule = tied_choice(
            "choice-plan-goals",
            ("", *choices.goal_rules),
            source.options.goals or "",
            lambda chosen: revise(source, goals=chosen or None),
        )
        st.selectbox("Goals", format_func=labels.__getitem__, **rule)
    elif len(choices.goal_rules) > 1 and choices.goal_rule:
        rule = tied_choice(
            "choice-goals", choices.goal_rules, choices.goal_rule, lambda chosen: revise(source, goals=chosen)
        )
        st.selectbox("Goals", format_func=GOAL_RULES.__getitem__, **rule)
