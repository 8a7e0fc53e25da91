"""Reads each format at a usual size and at ten times that, and prints how the processor time grows.

    python benchmarks/reading.py

Linear reading gives a ratio of about 10, or less where a fixed cost such as starting a worker counts.
"""

import gc
import resource
from collections.abc import Iterator
from time import process_time

from mapfviz.experiments.generator import Recipe, generate
from mapfviz.formats.reading import InputFile, read
from mapfviz.formats.writing import INSTANCE_FORMATS, PLAN_FORMATS, Written, write_instance, write_plan
from mapfviz.model.errors import InputError
from mapfviz.model.plan import Plan
from mapfviz.model.problem import Agent, Problem, grid_problem
from mapfviz.model.terms import cell_name
from mapfviz.solver.result import Solution

REPEATS = 7
OVERSIZED = {
    "vertex(1..2000000000).": "vertex(1..2000000000).",
    "endless recursion": "vertex(0). vertex(V+1) :- vertex(V).",
    "100,000 nested terms": f"vertex({'f(' * 100_000}x{')' * 100_000}).",
    "YAML alias bomb": "a0: &a0 [x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(60)),
}


def processor_seconds() -> float:
    """Of this process and its workers. Unlike the clock, this holds up on a busy machine."""
    workers = resource.getrusage(resource.RUSAGE_CHILDREN)
    return process_time() + workers.ru_utime + workers.ru_stime


def files_of(written: Written) -> list[InputFile]:
    return [InputFile(name, text.encode()) for name, text in written.files]


def cases(factor: int) -> Iterator[tuple[str, list[InputFile], Problem | None]]:
    problem = generate(Recipe("random", 40 * factor, 40, agents=30 * factor))
    for to in INSTANCE_FORMATS:
        yield f"instance, {to}", files_of(write_instance(problem, to)), None
    (facts,) = files_of(write_instance(problem, "lp"))
    yield "instance, lp with a rule", [InputFile(facts.name, facts.data + b"vertex(U) :- edge(U,_).")], None

    strolls = {str(y): [cell_name(x, y) for x in range(50)] for y in range(30 * factor)}
    agents = [Agent(name, stroll[0], stroll[-1]) for name, stroll in strolls.items()]
    lanes = grid_problem(((x, y) for y in range(30 * factor) for x in range(50)), agents)
    for to in PLAN_FORMATS:
        yield f"plan, {to}", files_of(write_plan(lanes, Solution(Plan.from_strolls(strolls), ()), to)), lanes


def seconds(files: list[InputFile], onto: Problem | None) -> float:
    times = []
    for _ in range(REPEATS):
        gc.collect()
        began = processor_seconds()
        read(files, onto=onto)
        times.append(processor_seconds() - began)
    return min(times)


def main() -> None:
    print(f"{'':28}{'usual':>9}{'tenfold':>9}{'ratio':>7}")
    for (name, *usual), (_, *tenfold) in zip(cases(1), cases(10), strict=True):
        small, large = seconds(*usual), seconds(*tenfold)
        print(f"{name:28}{small:8.3f}s{large:8.3f}s{large / small:7.1f}")
    for name, text in OVERSIZED.items():
        began = processor_seconds()
        try:
            read([InputFile(name, text.encode())])
        except InputError as error:
            print(f"refused in {processor_seconds() - began:.2f}s  {error}")


if __name__ == "__main__":
    main()
