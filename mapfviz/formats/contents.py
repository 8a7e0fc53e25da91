"""Sorts what a set of files holds into graphs, agents, plans and the rest. `reading` puts those together.

A format's module is imported when a file needs it, because start-up time counts in every solve.
"""

import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Generic, NamedTuple, TypeVar

from mapfviz.formats.asp import paper_facts
from mapfviz.formats.asp.atom_table import Table
from mapfviz.formats.asp.extras import extras_of
from mapfviz.formats.asp.logic import READ_PREDICATES, facts_of
from mapfviz.formats.asp.printed_model import PrintedModel
from mapfviz.formats.asp.programs import is_fragment, split_program
from mapfviz.formats.common.document import Node, parse_json
from mapfviz.formats.common.drafts import Draft, Timetable
from mapfviz.formats.common.files import blaming
from mapfviz.formats.common.read_options import Choices, ReadOptions
from mapfviz.formats.recognition import recognise
from mapfviz.input_file import InputFile
from mapfviz.model.errors import InputError
from mapfviz.model.problem import Agent, Extras, Problem
from mapfviz.solver.asp.decoding import MOVE_PREDICATES, by_predicate
from mapfviz.solver.asp.listing import Listing, main_file_first, self_contained
from mapfviz.solver.settings import Source, UserEncoding

if TYPE_CHECKING:
    from mapfviz.formats.native.workspace import Workspace

Part = TypeVar("Part")


@dataclass(frozen=True)
class Found(Generic[Part]):
    source: str
    part: Part


class Team(NamedTuple):
    """Agents from one source. A scenario's rows are a stock to take the first few from.

    Facts, unlike the grid formats, do not fix which number of a pair is the column: their `axes_open`.
    """

    agents: tuple[Agent, ...]
    choices: Choices = Choices()
    is_scenario: bool = False
    map_name: str = ""
    axes_open: bool = False


@dataclass
class Contents:
    options: ReadOptions
    graphs: list[Found[Problem]] = field(default_factory=list)
    teams: list[Found[Team]] = field(default_factory=list)
    drafts: list[Found[Draft]] = field(default_factory=list)
    workspaces: "list[Found[Workspace]]" = field(default_factory=list)
    encodings: list[Found[UserEncoding]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    _programs: list[Source] = field(default_factory=list)
    extras: Extras | None = None
    _encoding_files: list[Source] = field(default_factory=list)
    _answers: list[Found[Table]] = field(default_factory=list)

    @classmethod
    def of(cls, files: Sequence[InputFile], options: ReadOptions) -> "Contents":
        contents = cls(options)
        # A file that is given twice counts once.
        for file in {file.data: file for file in files}.values():
            contents._add_file(file)
        contents._gather_encoding()
        contents._add_programs()
        if not contents.graphs:
            contents._add_implied_instance(files)
        return contents

    def _add_file(self, file: InputFile) -> None:
        text = file.text(self.notes)
        with blaming(file.name):
            match recognise(text):
                case "map":
                    from mapfviz.formats.external import movingai

                    map_text, scenario = movingai.split_off_scenario(text)
                    self.graphs.append(Found(file.name, movingai.read_map(map_text)))
                    if scenario:
                        self._add_scenario(file.name, scenario)
                case "scenario":
                    self._add_scenario(file.name, text)
                case "cbs":
                    from mapfviz.formats.external import cbs

                    self.drafts.append(Found(file.name, cbs.read_plan(text)))
                case "lacam":
                    from mapfviz.formats.external import lacam

                    self.drafts.append(Found(file.name, lacam.read_plan(text)))
                case "clingo":
                    from mapfviz.formats.asp import clingo_output

                    self._add_answers(file.name, clingo_output.read_answers(text))
                case "json":
                    self._add_document(file.name, parse_json(text))
                case "yaml":
                    from mapfviz.formats.common.yaml_document import parse_yaml

                    self._add_document(file.name, parse_yaml(text))
                case "program":
                    instance, encoding = split_program(text)
                    if instance:
                        self._programs.append(Source(file.name, instance, file.path))
                    if encoding:
                        self._encoding_files.append(Source(file.name, encoding, file.path))

    def _gather_encoding(self) -> None:
        """All files of rules make one encoding, with those that they include and those that state no instance."""
        for file in list(self._programs):
            included = Listing([file]).files[1:] if file.path and "#include" in file.text else []
            if any(split_program(other.text)[1] for other in included) and is_fragment(file.text):
                self._programs.remove(file)
                self._encoding_files.append(file)
        if not self._encoding_files:
            return
        whole = {file.name for file in self._encoding_files}
        fragments = [file for file in self._programs if file.name not in whole and is_fragment(file.text)]
        self._programs = [file for file in self._programs if file not in fragments]
        files = [*self._encoding_files, *fragments]
        encoding = UserEncoding("").with_files(main_file_first(files))
        first = encoding.files[0]
        self.encodings.append(Found(first.name, _without_folders(self_contained(encoding)) if first.path else encoding))

    def _add_scenario(self, source: str, text: str) -> None:
        from mapfviz.formats.external import movingai

        scenario = movingai.read_scenario(text)
        self.teams.append(Found(source, Team(scenario.agents, is_scenario=True, map_name=scenario.map_name)))

    def _add_document(self, source: str, document: Node) -> None:
        from mapfviz.formats.asp import clingo_output
        from mapfviz.formats.external import robot_yaml
        from mapfviz.formats.native import plan_json
        from mapfviz.formats.native.workspace import read_workspace

        keys = {key.lower() for key, _ in document.entries()}
        if "format" in keys:
            workspace = read_workspace(document)
            self.workspaces.append(Found(source, workspace))
            self.graphs.append(Found(source, workspace.problem))
            if workspace.problem.agents:
                self.teams.append(Found(source, Team(workspace.problem.agents)))
            if workspace.plan:
                self.drafts.append(Found(source, Timetable(workspace.plan.visits)))
        elif keys & {"plans", "visits"}:
            self.drafts += [Found(source, plan) for plan in plan_json.read_plans(document)]
        elif "call" in keys:
            self._add_answers(source, clingo_output.read_json_answers(document))
        elif keys & {"map", "roadmap", "agents", "schedule"}:
            if keys & {"map", "roadmap"}:
                self.graphs.append(Found(source, robot_yaml.read_graph(document, self.notes)))
            if agents := robot_yaml.read_agents(document):
                self.teams.append(Found(source, Team(agents)))
            if "schedule" in keys:
                self.drafts.append(Found(source, robot_yaml.read_plan(document)))
        else:
            raise InputError("This is no workspace, instance or plan: it has no map, roadmap, schedule or plans.")

    def _add_answers(self, source: str, answers: list[list[str]]) -> None:
        for atoms in answers:
            table = by_predicate(atoms)
            self._answers.append(Found(source, table))
            self.drafts.append(
                Found(source, _asprilo_plan(table) if table["occurs", 3] else PrintedModel(table, atoms))
            )

    def _add_programs(self) -> None:
        """Programs are grounded together, as clingo would, so rules and plans may be spread over files."""
        if not self._programs:
            return
        source = ", ".join(program.name for program in self._programs)
        with blaming(source):
            table = facts_of(self._programs, self.options.constants)
            if table["occurs", 3]:
                self.drafts.append(Found(source, _asprilo_plan(table)))
            elif any(table[signature] for signature in MOVE_PREDICATES) or self._declares_moves():
                self.drafts.append(Found(source, PrintedModel(table)))
            elif not any(table[signature] for signature in READ_PREDICATES):
                raise InputError(
                    "The file holds no instance, plan or encoding. Expected vertex/1, edge/2, start/2 and goal/2, "
                    "asprilo's init/2, or a plan as move/4."
                )
            self._add_logic_instance(source, table)
        is_shared = any(file.name == other.name for file in self._programs for other in self._encoding_files)
        if any(graph.source == source for graph in self.graphs):
            self.extras = extras_of(table, self._programs, self.options.constants, with_facts=not is_shared)

    def _declares_moves(self) -> bool:
        """A plan in which nobody moves has no fact to show for itself."""
        return any(paper_facts.DECLARES_MOVES in program.text for program in self._programs)

    def _add_logic_instance(self, source: str, table: Table) -> None:
        if paper_facts.holds_graph(table) or not table["init", 2]:
            if paper_facts.holds_graph(table):
                self.graphs.append(Found(source, paper_facts.read_graph(table, self._programs, self.notes)))
            team = Team(paper_facts.read_agents(table, self.notes), axes_open=True)
        else:
            from mapfviz.formats.external import asprilo

            self.graphs.append(Found(source, asprilo.read_graph(table)))
            actions = next((draft.part for draft in self.drafts if isinstance(draft.part, asprilo.Actions)), None)
            team = Team(*asprilo.read_agents(table, self.options.goals, actions, self.notes))
        if team.agents:
            self.teams.append(Found(source, team))

    def _add_implied_instance(self, files: Sequence[InputFile]) -> None:
        """clingo may have printed the instance with its answer, and a scenario on disk may lie beside its map."""
        for answer in self._answers[:1]:
            if not self.teams and (paper_facts.holds_graph(answer.part) or answer.part["init", 2]):
                with blaming(answer.source):
                    self._add_logic_instance(answer.source, answer.part)
        folders = {file.name: file.path.parent for file in files if file.path}
        for team in self.teams[:1]:
            if team.source in folders and os.path.isfile(path := folders[team.source] / team.part.map_name):
                self._add_file(InputFile.at(path))


def _without_folders(encoding: UserEncoding) -> UserEncoding:
    """Named from their common folder on, since a saved workspace must not tell where the author keeps files."""
    paths = [os.path.abspath(file.name) for file in encoding.files]
    folder = os.path.dirname(paths[0])
    while not all(Path(path).is_relative_to(folder) for path in paths) and folder != os.path.dirname(folder):
        folder = os.path.dirname(folder)
    names = (
        Path(path).relative_to(folder).as_posix() if Path(path).is_relative_to(folder) else Path(path).name
        for path in paths
    )
    return encoding.with_files([Source(name, file.text) for name, file in zip(names, encoding.files, strict=True)])


def _asprilo_plan(table: Table) -> Draft:
    from mapfviz.formats.external import asprilo

    return asprilo.read_plan(table)
