"""What clingo and clingo-dl print: as text, with `-V0`, and with `--outf=1` or `--outf=2`."""

import re

from mapfviz.formats.common.document import Node, require_shallow
from mapfviz.formats.common.files import excerpt, numbered_lines
from mapfviz.model.errors import InputError
from mapfviz.model.terms import is_name
from mapfviz.solver.asp.lexer import STRING, printed_atoms

_ANSWER = r"(?i)answer(?::\s*[0-9]+.*)?"
_VERDICT = r"(?i)(?:un)?satisfiable|unknown|optimum(?: found)?|inconsistent"
_COST = r"(?i)optimization\s*:.*|cost .*"
_TYPED_COMMA = re.compile(rf"({STRING})|,[ \t]+")


def read_answers(text: str) -> list[list[str]]:
    """The atoms of each answer, with an assignment as `dl/2`. After an optimisation the best comes first."""
    lines = list(numbered_lines(text))
    headed = any(re.fullmatch(_ANSWER, line) or line == "Solving..." for _, line in lines)
    answers: list[list[str]] = []
    within = assigning = optimising = False
    for number, line in lines:
        if re.fullmatch(_ANSWER, line):
            answers.append([])
            within = True
        elif re.fullmatch(_VERDICT, line):
            within = False
            if not headed:
                break
        elif re.fullmatch(_COST, line):
            within, optimising = False, True
        elif line.lower() == "assignment:":
            assigning = True
        elif not line.startswith("%") and (within or (not headed and "(" in line)):
            words = printed_atoms(_TYPED_COMMA.sub(lambda match: match[1] or ",", line) if ", " in line else line)
            if not headed and not (assigning and answers and "=" in words[0]):
                answers.append([])  # -V0 prints an answer a line
            answers[-1] += [_atom(word, number) for word in words]
    return _best_first(answers, optimising)


def read_json_answers(document: Node) -> list[list[str]]:
    witnesses = [witness for call in document["Call"].elements() for witness in call["Witnesses"].elements()]
    answers = [[_atom(word.text(), None) for word in witness["Value"].elements()] for witness in witnesses]
    return _best_first(answers, any(witness["Costs"].present for witness in witnesses))


def _best_first(answers: list[list[str]], optimising: bool) -> list[list[str]]:
    if not answers:
        raise InputError("This output of clingo holds no answer, so there is no plan to open.")
    return answers[::-1] if optimising else answers


def _atom(word: str, line: int | None) -> str:
    require_shallow(word, line)
    atom = word.removesuffix(".")
    if assignment := re.fullmatch(r"(.+)=(-?[0-9]+)", atom):
        atom = f"dl({assignment[1]},{assignment[2]})"
    if not is_name(atom):
        raise InputError(f"{excerpt(word)} is not an atom as clingo prints it.", line=line)
    return atom
