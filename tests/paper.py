"""Reads the paper's listings, which are not part of this repository."""

import re


def listings_in(path):
    """As printed, less LaTeX's labels. Number 7 is the rule for a start on the goal, and 8 is Section 5's."""
    blocks = re.findall(
        r"\\begin\{lstlisting\}\[.*?\]\n(.*?)\\end\{lstlisting\}", path.read_text(encoding="utf-8"), re.DOTALL
    )
    return [re.sub(r"\|\\label\{.*?\}\||\$", "", re.sub(r"\|\\LC\{(\w)\}\|", r"\1", block)) for block in blocks]
