"""The largest inputs that mapfviz takes."""

from mapfviz.model.errors import InputError

MAX_FILE_BYTES = 20_000_000
MAX_VERTICES = 250_000
MAX_AGENTS = 2_000
MAX_DURATION = 1_000_000
MAX_TIME = 2**31 - 1  # clingo's integers wrap around silently past 32 bits
MAX_NESTING = 50


def require_at_most(count: int, limit: int, what: str) -> None:
    if count > limit:
        raise InputError(f"{count:,} {what} are more than the limit of {limit:,}.")
