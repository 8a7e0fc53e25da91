"""Links that open a server's app on a given workspace."""

from mapfviz.formats.native.link import pack_link
from mapfviz.formats.native.workspace import Workspace
from mapfviz.formats.samples import sample
from mapfviz.solver.settings import Settings, UserEncoding

# 21 pigeons in 20 holes. Unlike endless grounding, this search does not end at the memory limit.
ENDLESS = UserEncoding("{ in(P,1..20) } = 1 :- P = 1..21.\n:- in(P,H), in(Q,H), P < Q.")


def link_to(server, workspace, page=""):
    return f"{server.url}/{page}?w={pack_link(workspace)}"


def endless_link(server):
    return link_to(server, Workspace(sample("paper-example").problem, Settings(ENDLESS, time_limit=600), ENDLESS))
