import ast
from collections import Counter

from mapfviz.resources import PACKAGE

MODULES = [path for path in PACKAGE.rglob("*.py") if not path.name.startswith("__")]


def repeated(names):
    return [name for name, count in Counter(names).items() if count > 1]


def test_a_name_belongs_to_one_module_or_one_class():
    assert not repeated(path.stem for path in MODULES)
    nodes = (node for path in MODULES for node in ast.parse(path.read_bytes()).body)
    assert not repeated(node.name for node in nodes if isinstance(node, ast.ClassDef) and node.name[0] != "_")


def test_each_package_says_what_it_may_import():
    for path in PACKAGE.glob("*/**/__init__.py"):
        assert "imports" in ast.get_docstring(ast.parse(path.read_bytes())).lower(), path
