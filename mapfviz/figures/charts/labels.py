"""Users' text in Plotly charts."""

import html


def as_text(text: str) -> str:
    """Plotly reads tags and some entities, but not `&quot;`."""
    return html.escape(text, quote=False)
