"""Short encodings whose rules stand at known lines, for the tests of the debugging tools."""

from mapfviz.debugging.counterexample.search import search
from mapfviz.solver.interface.user_program import UserProgram
from mapfviz.solver.settings import UserEncoding

STEPS = """\
{ move(A,U,V,T) : edge(U,V) } 1 :- agent(A), T = 1..horizon.
at(A,U,0) :- start(A,U).
at(A,V,T) :- move(A,_,V,T).
at(A,U,T) :- at(A,U,T-1), not move(A,U,_,T), T = 1..horizon.
:- move(A,U,_,T), not at(A,U,T-1).
:- goal(A,U), not at(A,U,horizon).
:- at(A,U,T), at(B,U,T), A < B.
:- move(_,U,V,T), move(_,V,U,T).
"""
NO_FOLLOWING = ":- at(A,U,T), at(B,U,T+1), A != B.\n"

PATHS = """\
{ move(A,U,V) : edge(U,V) } 1 :- agent(A), vertex(U).
:- move(A,U,V), move(A,W,V), U < W.
:- move(A,_,V), start(A,V).
:- move(A,U,_), not start(A,U), not move(A,_,U).
:- goal(A,U), not start(A,U), not move(A,_,U).
:- goal(A,U), move(A,U,_).
{ resolve(A,B,U); resolve(B,A,U) } = 1 :- move(A,_,U), move(B,_,U), A < B.
resolve(A,B,U) :- start(A,U), move(B,_,U), A != B.
:- resolve(A,B,U), goal(A,U).
"""
EDGES = f"""{PATHS}\
#edge ((A,U),(A,V)) : move(A,U,V).
#edge ((A,V),(B,U)) : resolve(A,B,U), move(A,U,V).
"""
DIFFERENCES = f"""{PATHS}\
&diff{{ (A,U) + 1 }} <= (A,V) :- move(A,U,V).
&diff{{ (A,V) + 1 }} <= (B,U) :- resolve(A,B,U), move(A,U,V).
"""


def without(text, line):
    lines = text.split("\n")
    lines[line - 1] = ""
    return "\n".join(lines)


def mine(text):
    return UserEncoding(text, "my.lp")


def searched(examination):
    """The search alone, with no word on where the fault is."""
    return search(UserProgram(examination.encoding, examination.conflicts, examination.constants), examination)
