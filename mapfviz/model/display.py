"""Lets a notebook show the model's objects, although the model knows nothing of pictures."""

from collections.abc import Callable
from typing import Any, ClassVar


class Displayable:
    """`mapfviz/__init__.py`, which stands above every layer, supplies the `painter`."""

    painter: ClassVar[Callable[[Any], str]]

    def _repr_html_(self) -> str:
        return Displayable.painter(self)
