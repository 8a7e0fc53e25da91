"""Lessons: Markdown files that begin with a `# Title` and link to workspace files in their own folder."""

import os
import re
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from mapfviz.formats.native.workspace import Workspace, load_workspace
from mapfviz.input_file import InputFile
from mapfviz.model.errors import InputError
from mapfviz.resources import PACKAGE
from mapfviz.solver.settings import UserEncoding

BUILT_IN_LESSONS = PACKAGE / "lessons"
FOLDER_VARIABLE = "MAPFVIZ_LESSONS"

_TITLE = re.compile(r"\A\s*# +(.+)")
_SCENE = re.compile(r"^\[(.+)\]\(([^/\\:\n]+\.json)(?:#(program|possibilities|search|build))?\)[ \t]*$", re.MULTILINE)
_COMMENT = re.compile(r"<!--.*?-->", re.DOTALL)


class Scene(NamedTuple):
    """A link to a workspace, on a line of its own. Its fragment names the `view` that it opens in."""

    label: str
    path: Path
    view: str = ""

    @property
    def key(self) -> str:
        """Names it in a URL and in the browser's storage."""
        return _key(self.path) + (f"-{self.view}" if self.view else "")

    def load(self) -> Workspace:
        return load_workspace(InputFile.at(self.path).data, self.path.name)

    def exercise(self) -> UserEncoding | None:
        """The encoding to work on, if that is what the scene is for."""
        encoding = self.load().settings.encoding
        return encoding if isinstance(encoding, UserEncoding) and self.view in ("", "build") else None


@dataclass(frozen=True)
class Lesson:
    """`parts` are pieces of Markdown and the scenes between them. `key` names it in a URL."""

    key: str
    title: str
    parts: tuple[str | Scene, ...]

    @property
    def scenes(self) -> list[Scene]:
        return [part for part in self.parts if isinstance(part, Scene)]

    @property
    def keys(self) -> list[str]:
        """Of its scenes, or else its own."""
        return [scene.key for scene in self.scenes] or [f"{self.key}.md"]


def _key(path: Path) -> str:
    """Without a built-in lesson's number, so that links outlive a new order."""
    return re.sub(r"^\d+-", "", path.stem) if path.parent == BUILT_IN_LESSONS else f"own-{path.stem}"


def read_lesson(path: Path) -> Lesson:
    text = _COMMENT.sub("", InputFile.at(path).text())
    title = _TITLE.match(text)
    parts: list[str | Scene] = []
    position = title.end() if title else 0
    for link in _SCENE.finditer(text, position):
        parts += [text[position : link.start()], Scene(link[1], path.parent / link[2], link[3] or "")]
        position = link.end()
    return Lesson(_key(path), title[1].strip() if title else path.stem, (*parts, text[position:]))


def lessons() -> list[Lesson]:
    """The built-in lessons, then those in the folder that MAPFVIZ_LESSONS names, each in order of file name."""
    folders = [BUILT_IN_LESSONS]
    if own := os.environ.get(FOLDER_VARIABLE):
        if not Path(own).is_dir():
            raise InputError(f"{FOLDER_VARIABLE} names {own}, which is not a folder.")
        folders.append(Path(own))
    return [read_lesson(path) for folder in folders for path in sorted(folder.glob("*.md"))]
