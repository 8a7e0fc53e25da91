"""A workspace, without its plan, as text for a URL: the link's version, a dot, and compressed JSON in base64url."""

import base64
import json
import re
import zlib
from dataclasses import replace

from mapfviz.formats.common.files import blaming
from mapfviz.formats.native.workspace import Workspace, load_workspace, require_version, workspace_json
from mapfviz.model.errors import InputError
from mapfviz.model.problem import Extras
from mapfviz.solver.settings import UserEncoding

VERSION = 1
MAX_LINK_CHARACTERS = 7_500  # common proxies refuse a request line past 8 kB
MAX_UNPACKED_BYTES = 1_000_000
_SOURCE = "link"


class LinkTooLargeError(InputError):
    """The workspace has to travel as a file."""


def pack_link(workspace: Workspace) -> str:
    """An instance's further facts are left out if they do not fit, unless an encoding may need them."""
    workspace = replace(workspace, plan=None, plan_goals={})
    try:
        return _pack_smallest(workspace)
    except LinkTooLargeError:
        if (extras := workspace.problem.extras) is None or isinstance(workspace.settings.encoding, UserEncoding):
            raise
    kept = Extras((), {}, assignment=extras.assignment) if extras.assignment else None
    return _pack_smallest(replace(workspace, problem=replace(workspace.problem, extras=kept)))


def _pack_smallest(workspace: Workspace) -> str:
    try:
        return _pack(workspace)
    except LinkTooLargeError:
        if (cells := workspace.problem.cells) is None:
            raise
    # A grid takes far less room with its vertices in reading order.
    vertices = tuple(sorted(cells, key=lambda vertex: cells[vertex][::-1]))
    return _pack(replace(workspace, problem=replace(workspace.problem, vertices=vertices)))


def _pack(workspace: Workspace) -> str:
    document = json.dumps(workspace_json(workspace), separators=(",", ":")).encode()
    if len(document) <= MAX_UNPACKED_BYTES:
        token = f"{VERSION}.{base64.urlsafe_b64encode(zlib.compress(document, 9)).decode().rstrip('=')}"
        if len(token) <= MAX_LINK_CHARACTERS:
            return token
    raise LinkTooLargeError(
        f"This workspace is too large for a link, which has a limit of {MAX_LINK_CHARACTERS:,} characters. "
        "Share the workspace file instead."
    )


def unpack_link(token: str) -> Workspace:
    with blaming(_SOURCE):
        return load_workspace(_unpack(token.strip()), _SOURCE)


def _unpack(token: str) -> bytes:
    damaged = InputError("The link is damaged or cut short. Copy it again in full.")
    if not (match := re.fullmatch(r"([0-9]{1,6})\.(.*)", token)):
        raise damaged
    require_version(int(match[1]), VERSION, "link")
    if len(token) > MAX_LINK_CHARACTERS:
        raise InputError(f"The link is longer than the limit of {MAX_LINK_CHARACTERS:,} characters.")
    inflater = zlib.decompressobj()
    try:
        document = inflater.decompress(base64.urlsafe_b64decode(match[2] + "=="), MAX_UNPACKED_BYTES + 1)
    except (ValueError, zlib.error):
        raise damaged from None
    if len(document) > MAX_UNPACKED_BYTES:
        raise InputError(f"The link unpacks to more than the limit of {MAX_UNPACKED_BYTES:,} bytes.")
    if not inflater.eof:
        raise damaged
    return document
