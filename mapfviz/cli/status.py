"""The exit statuses that all commands share."""

from enum import IntEnum


class ExitStatus(IntEnum):
    OK = 0
    FAULT = 1  # no plan, or a fault found
    BAD_INPUT = 2
    LIMIT = 3
    INTERRUPTED = 130
