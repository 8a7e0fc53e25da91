"""The paper's examples, and random small problems."""

from itertools import combinations

from mapfviz.model.plan import Plan
from mapfviz.model.problem import Agent, Problem, grid_problem
from mapfviz.model.semantics import Semantics

ALL_SETTINGS = [Semantics.parse(text) for text in ("swap", "edge-follow", "follow", "safety=1", "safety=2", "safety=4")]


def grid(rows, **agents):
    free = [(x, y) for y, row in enumerate(rows.split()) for x, mark in enumerate(row) if mark == "."]
    return grid_problem(free, [Agent(name, *ends.split()) for name, ends in agents.items()])


_PAPER_EDGES = ["(0,2) (0,1)", "(0,1) (1,1)", "(1,1) (1,2)", "(1,2) (1,3)", "(1,0) (1,1)", "(0,1) (0,0)"]
PAPER = Problem(
    ("(0,0)", "(1,0)", "(0,1)", "(1,1)", "(0,2)", "(1,2)", "(1,3)"),
    {tuple(edge.split()[::way]): 1 for edge in _PAPER_EDGES for way in (1, -1)},
    (Agent("a", "(0,2)", "(1,3)"), Agent("b", "(1,0)", "(0,0)")),
)
ROTATION = grid(".. ..", a="(0,0) (1,0)", b="(1,0) (1,1)", c="(1,1) (0,1)", d="(0,1) (0,0)")
SIDING = grid("..... ##.##", a="(0,0) (4,0)", b="(4,0) (0,0)")
DEAD_END = grid("...", a="(0,0) (2,0)", b="(2,0) (0,0)")


def paper_plan(wait):
    """Both agents of the running example go straight to their goals, b after a wait."""
    a, b = ["(0,2)", "(0,1)", "(1,1)", "(1,2)", "(1,3)"], ["(1,0)", "(1,1)", "(0,1)", "(0,0)"]
    return Plan.from_strolls({"a": a, "b": b[:1] * wait + b})


def xyz(**agents):
    edges = {("x", "y"): 2, ("y", "x"): 3, ("z", "y"): 1}
    return Problem(("x", "y", "z"), edges, tuple(Agent(name, *ends) for name, ends in agents.items()))


def slowed(problem, factor):
    return Problem(problem.vertices, {edge: factor * d for edge, d in problem.edges.items()}, problem.agents)


def random_problem(random, *, longest=1, vertices=(3, 6), agents=(2, 3)):
    """A connected graph with some one-way edges. Its names include those of the paper's constants."""
    names = ["n", "m", "d", "(n,m)", "horizon", '"a b"', "-1"][: random.randint(*vertices)]
    tree = {(random.choice(names[:index]), names[index]) for index in range(1, len(names))}
    edges = {}
    for pair in combinations(names, 2):
        if pair in tree or random.random() < 0.3:
            ways = [pair, pair[::-1]]
            for edge in ways if random.random() < 0.8 else [random.choice(ways)]:
                edges[edge] = random.randint(1, longest)
    count = min(random.randint(*agents), len(names))
    ends = zip(["d", "n", "1", "horizon", "e"], random.sample(names, count), random.sample(names, count), strict=False)
    return Problem(tuple(names), edges, tuple(Agent(*agent) for agent in ends))
