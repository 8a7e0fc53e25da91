"""Tells an encoding from an instance, and parts the two where one file holds both."""

import re
from collections.abc import Callable

from mapfviz.solver.asp.lexer import blanked, code_of

_STATEMENT = r"(?:[^.]++|\.\.)++\.?"
_HEAD_OF_INSTANCE = r"\s*(?:vertex|edge|agent|start|goal|init)\s*\("
_HEAD_OF_PLAN = r"\s*(?:move|leg_move|occurs)\s*\("
_READS_INPUT = r"(?<![\w'])(?:start\s*\(|init\s*\(\s*object)"
_PLACES_AN_AGENT = r"(?<![\w'])(?:start\s*\(\s*[a-z0-9]|init\s*\(\s*object\s*\(\s*robot\s*,\s*[0-9])"
# A move with a variable in it, or what only a solver needs.
_OF_AN_ENCODING = r"(?<![\w'])(?:leg_)?(?:move|resolve)\s*\([^.:A-Z_]{0,60}+(?<![\w'])[A-Z_]|&\s*diff\b|#edge\b"
_OF_TIME_STEPS = r"\b[A-Z]\w*\s*[-+]\s*1\s*\)"
_NO_CHOICE = rf"^\s*(?:#(?!count|sum)|&)|\{{{_HEAD_OF_INSTANCE}"
_SEARCHES = r":-|\{|:~"


def is_fragment(text: str) -> bool:
    """Whether a program that comes with an encoding belongs to it, since it states nothing of an instance or a plan."""
    for statement in re.finditer(_STATEMENT, code_of(text)):
        head, _, body = statement[0].partition(":-")
        if re.match(_HEAD_OF_INSTANCE, head) and not re.search(_READS_INPUT, body):
            return False
        if re.match(_HEAD_OF_PLAN, head) and not body:
            return False
    return True


def names_stated(text: str) -> set[str]:
    """Of the predicates with arguments that begin a statement."""
    return set(re.findall(r"(?:\A|(?<!\.)\.)\s*+([a-z][\w']*+)\s*+\(", code_of(text)))


def names_read(text: str) -> set[str]:
    """The words in the rules' bodies and conditions."""
    bodies = re.findall(r":(?:[^.]++|\.\.)*+", code_of(text))
    return {name for body in bodies for name in re.findall(r"(?<![\w'])_*[a-z][\w']*", body)}


def split_program(text: str) -> tuple[str, str]:
    """The part that states an instance or a plan, and the part that is an encoding. Either may be empty."""
    if not any(word in text for word in (":-", "{", "#edge")):
        return text, ""
    code = code_of(text)
    statements = list(re.finditer(_STATEMENT, code))
    heads = [statement[0].partition(":-")[0] for statement in statements]
    has_instance = any(re.search(_PLACES_AN_AGENT, head) for head in heads if re.match(_HEAD_OF_INSTANCE, head))
    # An encoding at fault may call its moves something else, but it still reads the starts and states no instance.
    only_reads = re.search(_READS_INPUT, code) and not any(re.match(_HEAD_OF_INSTANCE, head) for head in heads)
    chooses = any("{" in head and not re.search(_NO_CHOICE, head) for head in heads)
    if not (
        re.search(_OF_AN_ENCODING, code)
        or (only_reads and re.search(_SEARCHES, code))
        or (chooses and (not has_instance or re.search(_OF_TIME_STEPS, code)))
    ):
        return text, ""
    if not has_instance:
        return "", text

    def without(unwanted: Callable[[str], object]) -> str:
        parts = ((text[match.start() : match.end()], match[0]) for match in statements)
        kept = "".join(blanked(part) if unwanted(statement) else part for part, statement in parts)
        return re.sub(r"(?m)(?<! ) +$", "", kept)

    def of_instance(statement: str) -> object:
        return re.match(_HEAD_OF_INSTANCE, statement)

    def of_search(statement: str) -> object:
        return not of_instance(statement) and re.search(rf"{_OF_AN_ENCODING}|^\s*:[-~]|\{{", statement)

    return without(of_search), without(of_instance)
