import base64
import zlib
from dataclasses import replace
from random import Random
from urllib.parse import quote

import pytest

from mapfviz.experiments.generator import Recipe, generate
from mapfviz.formats.native.link import LinkTooLargeError, pack_link, unpack_link
from mapfviz.formats.native.workspace import Workspace
from mapfviz.model.errors import InputError
from mapfviz.model.semantics import FOLLOW
from mapfviz.solver.catalogue import source
from mapfviz.solver.settings import Settings, UserEncoding
from tests.formats.examples import TEE, TEE_PLAN, essence

VERSION_1 = (
    "1.eNpNkdFugzAMRf_FT5uUIaimaepT_2OqkAuGektilAQQRfz7HNZtfcs1x_b1ZYVOgsMER3A4dBPfXmYJX3HAhsDARCGyeDhWBhInS8ppmX1M"
    "6JU4riCBe1biozTl2UCQOaqAoigUPBUn0GIj3lOTak_cXy8yBkVSGElxcjJRW1PbU-5T-OGJPfmU3yt4dHl5qUN1d8iGn3Tjs-pe0GZ5yHIzf2"
    "z1yFamemT31u28GbC4yJjyJV3Y-_xorYFBIic9Xbevm2KRUmLfZwnkG2lV6CAck8B-YGe5yV41UGtl1qJcPvVonrIX9ItWBos5qg5tpL0px5j2"
    "FTlfR7Vlx2rmrTRw1WRvOfsfQzMug_BO60cnLdm4_xenEYblt_NQvr7rsDFSqP993m-yeB-3fQMPPaQs"
)


def test_a_link_restores_instance_settings_and_encoding():
    encoding = UserEncoding(source("order-dc", waypoints=1))
    workspace = Workspace(generate(Recipe("room", 40, 40, 30)), Settings(encoding, FOLLOW), encoding, title="é")
    token = pack_link(workspace)
    assert quote(token) == token
    assert unpack_link(token) == workspace


def test_a_version_1_link_opens():
    assert unpack_link(VERSION_1) == Workspace(TEE, Settings(conflicts=FOLLOW))


def test_a_link_holds_no_plan_and_no_path():
    workspace = Workspace(TEE, user_encoding=UserEncoding("a.", path="/secret.lp"), plan=TEE_PLAN)
    assert unpack_link(pack_link(workspace)) == Workspace(TEE, user_encoding=UserEncoding("a."))


def test_a_large_grid_in_any_order_fits():
    problem = generate(Recipe("maze", 90, 90))
    shuffled = replace(problem, vertices=tuple(Random(0).sample(problem.vertices, len(problem.vertices))))
    assert essence(unpack_link(pack_link(Workspace(shuffled))).problem) == essence(problem)


def test_too_large_a_workspace_says_so():
    with pytest.raises(LinkTooLargeError, match="Share the workspace file instead"):
        pack_link(Workspace(generate(Recipe("empty", 40, 40, max_duration=999))))


@pytest.mark.parametrize(
    ("token", "cause"),
    [
        ("2.abc", "version 2, from a newer mapfviz"),
        (VERSION_1[:-9], "cut short"),
        ("hello", "damaged"),
        ("1." + "A" * 8000, "limit of 7,500"),
        ("1." + base64.urlsafe_b64encode(zlib.compress(b" " * 5_000_000)).decode(), "limit of 1,000,000 bytes"),
    ],
    ids=range(5),
)
def test_a_bad_link_is_refused(token, cause):
    with pytest.raises(InputError, match=cause):
        unpack_link(token)
