"""The choices that a file leaves open: what the user asked for, and what there is to choose from."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from mapfviz.model.errors import InputError

GOAL_RULES = {
    "destination": "robot R goes to destination R",
    "shelf": "robot R goes to shelf R",
    "order": "robot R goes to the shelf with the product of order R",
    "plan": "each robot's goal is where the plan leaves it",
}


@dataclass(frozen=True)
class ReadOptions:
    """`agents` takes the first so many. Without it all are taken, but of a scenario file at most `default_agents`.

    `two_way` adds the reverse of each edge. `goals` is a key of GOAL_RULES, for asprilo. `swap_xy` swaps x and y in
    starts and goals. `constants` overrides those that an instance declares with `#const`. `plan_files`
    names the files that were given as plans, and `output` is the pattern of the atoms that make up a plan from clingo.
    """

    agents: int | None = None
    two_way: bool = False
    goals: str | None = None
    default_agents: int | None = None
    swap_xy: bool = False
    constants: Mapping[str, str] = field(default_factory=dict)
    plan_files: tuple[str, ...] = ()
    output: str | None = None

    def __post_init__(self) -> None:
        if self.agents is not None and self.agents < 0:
            raise InputError(f"The number of agents cannot be negative, as {self.agents} is.")
        if self.goals is not None and self.goals not in GOAL_RULES:
            raise InputError(f"The goal rule {self.goals!r} is unknown. Use {', '.join(GOAL_RULES)}.")


@dataclass(frozen=True)
class Choices:
    """What the user may revise, by reading the same files with other ReadOptions.

    `one_way` says that the files hold one-way edges. `goals_missing` says that no rule gave every robot a goal, so
    each has its start as a stand-in. `swap_guessed` says that starts and goals fit only with x and y swapped, and
    were read so unasked. `stand_ins` says that some starts or goals were made up, since a faulty plan gave them.
    `unread` names the predicates that may have been meant to state agents, if none were found.
    """

    available_agents: int = 0
    one_way: bool = False
    suggest_two_way: bool = False
    goal_rules: tuple[str, ...] = ()
    goal_rule: str | None = None
    goals_missing: bool = False
    swap_guessed: bool = False
    stand_ins: bool = False
    unread: tuple[str, ...] = ()

    def require_settled(self) -> None:
        """A verdict must not rest on goals or axes that were only guessed."""
        if self.goals_missing:
            raise InputError("The robots have no goals. Add destinations, or open the file in the app and place them.")
        if self.stand_ins:
            raise InputError("The plan gives the agents no valid starts and goals. Open the map with its agents.")
        if self.unread:
            raise InputError(
                f"No agent was recognised. Expected start/2 and goal/2, but there are {', '.join(self.unread[:9])}."
            )
        if self.swap_guessed:
            raise InputError("The starts and goals fit only with x and y swapped. Pass --swap-xy if that is meant.")
