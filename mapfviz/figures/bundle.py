"""Packs a frontend module with all that it imports into one script, for Streamlit and for the HTML export."""

import json
import posixpath
import re

from mapfviz.figures.palette import THEMES
from mapfviz.resources import FRONTEND

_IMPORT = re.compile(r'(?<=\bfrom ")\.{1,2}/[\w./-]+\.m?js(?=";)')

# Inline modules cannot import files, but they can import blobs. Unlike nested data URLs, each is sent only once.
_LINKER = """
const urls = {};
let last;
for (const [name, source] of modules) {
  const linked = source.replace(/(?<=from ")frontend:([^"]+)/g, (_, path) => urls[path]);
  const blob = new Blob([`${linked}\\n//# sourceURL=${name}`], { type: "text/javascript" });
  last = urls[name] = URL.createObjectURL(blob);
}
const entry = (await import(last)).default;
export default entry;
"""


def script_json(value: object) -> str:
    """JSON that cannot end the script element that it stands in."""
    return json.dumps(value, separators=(",", ":")).replace("<", "\\u003c")


def script(entry: str) -> str:
    """A module that binds `entry` to the default export of the given one, such as `player/main.js`, and exports it."""
    modules: dict[str, str] = {}

    def add(name: str) -> str:
        if name not in modules:
            source = (FRONTEND / name).read_text(encoding="utf-8")
            folder = posixpath.dirname(name)
            modules[name] = _IMPORT.sub(lambda path: add(posixpath.normpath(f"{folder}/{path[0]}")), source)
        return f"frontend:{name}"

    add(entry)
    return f"const modules = {script_json(list(modules.items()))};{_LINKER}"


def styles(entry: str) -> str:
    """The themes, the common style sheets, and those beside and below the entry module, by name."""
    sheets = []
    for name, theme in THEMES.items():
        variables = "".join(f"--{role}:{colour};" for role, colour in theme._asdict().items())
        sheets.append(f'.mapfviz[data-theme="{name}"]{{color-scheme:{name};{variables}}}')
    for folder in (FRONTEND / "common", (FRONTEND / entry).parent):
        sheets += [
            path.read_text(encoding="utf-8") for path in sorted(folder.rglob("*.css"), key=lambda path: path.name)
        ]
    return "\n".join(sheets)
