"""The Lessons page: a short text beside the live workbench, or beside the code editor for an exercise."""

from collections.abc import Sequence

import streamlit as st

from mapfviz.formats.lessons import Lesson, Scene, lessons
from mapfviz.formats.samples import samples
from mapfviz.model.errors import InputError
from mapfviz.solver.settings import UserEncoding
from mapfviz.web.pages.debug.code_editor import show_code_editor
from mapfviz.web.pages.debug.judge import show_judge
from mapfviz.web.pages.workbench import show_workbench
from mapfviz.web.session import state
from mapfviz.web.text import escape

_LESSON = "lesson-number"
_SCENE = "lesson-scene"
_TEXT_HEIGHT = 645
_EDITOR_HEIGHT = 430
_PLAYER_HEIGHT = 480


def show() -> None:
    course = lessons()
    if _LESSON not in st.session_state:
        st.session_state[_LESSON] = 0
        if any(state.session().workspace == sample.workspace for sample in samples()):
            _begin(course, 0)  # the user's own work gives way only when asked to
            st.rerun()
    number = min(st.session_state[_LESSON], len(course) - 1)
    text, bench = st.columns([3, 7])
    with text:
        _show_contents(course, number)
        with st.container(key="lesson", height=_TEXT_HEIGHT, border=False):
            _show_text(course[number])
    with bench:
        if _is_exercise(course[number]):
            _show_exercise()
        else:
            show_workbench()


def _show_contents(course: Sequence[Lesson], number: int) -> None:
    key = f"lesson-choice-{number}"
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        st.selectbox(
            "Lesson",
            range(len(course)),
            number,
            format_func=lambda index: f"{index + 1}. {course[index].title}",
            key=key,
            on_change=lambda: _begin(course, st.session_state.get(key, number)),
            label_visibility="collapsed",
        )
        st.button("Next", on_click=_begin, args=(course, number + 1), disabled=number + 1 == len(course))


def _show_text(lesson: Lesson) -> None:
    for position, part in enumerate(lesson.parts):
        if isinstance(part, Scene):
            st.button(
                escape(part.label),
                f"lesson-scene-{position}",
                on_click=_open,
                args=(part,),
                type="primary" if part == _open_scene() else "secondary",
                icon=":material/open_in_new:",
            )
        elif part.strip():
            st.markdown(part)


def _begin(course: Sequence[Lesson], number: int) -> None:
    st.session_state[_LESSON] = number
    for scene in course[number].scenes[:1]:
        _open(scene)


def _open(scene: Scene) -> None:
    try:
        state.open_workspace(scene.load())
    except InputError as error:
        state.session().notice = state.Notice(error=str(error))
    else:
        st.session_state[_SCENE] = (scene, state.session().openings)


def _open_scene() -> Scene | None:
    """The scene that was opened last, unless something else has been opened since."""
    scene, opening = st.session_state.get(_SCENE, (None, None))
    return scene if opening == state.session().openings else None


def _is_exercise(lesson: Lesson) -> bool:
    """Whether the lesson has an encoding to work on, and the workspace still runs one."""
    scene, _ = st.session_state.get(_SCENE, (None, None))
    if scene not in lesson.scenes:
        return False
    return all(isinstance(each.settings.encoding, UserEncoding) for each in (scene.load(), state.workspace()))


def _show_exercise() -> None:
    settings, run = state.workspace().settings, state.run()
    editor, bench, judge = st.container(), st.container(), st.container()
    if state.is_solving() or state.session().error or (run and run.settings.encoding == settings.encoding):
        with bench:
            show_workbench(_PLAYER_HEIGHT)
    with judge:
        key = f"lesson-judge-{state.session().openings}"
        annotations = show_judge(key, height=_PLAYER_HEIGHT)
    with editor:
        show_code_editor(annotations, height=_EDITOR_HEIGHT)
