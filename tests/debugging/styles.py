"""Right encodings under `swap`, each written in another style than ours and than the files in tests/fixtures."""

from pathlib import Path

from mapfviz.solver.settings import Corrections, Source, UserEncoding

FIXTURES = Path(__file__).parents[1] / "fixtures"


def fixture(*names, **corrections):
    files = [Source(name, next(FIXTURES.glob(f"*/{name}")).read_text()) for name in names]
    return UserEncoding("", corrections=Corrections(**corrections)).with_files(files)


TIME_FIRST = """\
#const maxT = 9.
when(0..maxT-1).
loc(0,R,N) :- start(R,N).
{ hop(T,M,N,R) : edge(N,M) } <= 1 :- loc(T,R,N), when(T).
busy(T,R) :- hop(T,_,_,R).
loc(T+1,R,M) :- hop(T,M,_,R).
loc(T+1,R,N) :- loc(T,R,N), when(T), not busy(T,R).
:- goal(R,N), not loc(maxT,R,N).
:- vertex(N), T = 1..maxT, #count { R : loc(T,R,N) } >= 2.
:- hop(T,M,N,R), hop(T,N,M,S), R != S.
"""
PLAN_BY_FACT = """\
bound(12).
near(U,U) :- vertex(U).
near(U,V) :- edge(U,V).
plan(A,0,V) :- start(A,V).
1 { plan(A,T,V) : near(U,V) } 1 :- plan(A,T-1,U), bound(B), T <= B.
:- goal(A,V), bound(B), not plan(A,B,V).
:- plan(A,T,V), plan(B,T,V), A != B.
:- plan(A,T,U), plan(A,T+1,V), plan(B,T,V), plan(B,T+1,U), A != B.
#show plan/3.
"""
COORDINATES = """\
dir(up,0,-1). dir(down,0,1). dir(left,-1,0). dir(right,1,0). dir(wait,0,0).
at(A,X,Y,0) :- start(A,(X,Y)).
{ move(A,D,T) : dir(D,_,_) } = 1 :- agent(A), T = 1..t.
at(A,X+DX,Y+DY,T) :- at(A,X,Y,T-1), move(A,D,T), dir(D,DX,DY).
:- at(A,X,Y,T), not vertex((X,Y)).
:- at(A,X,Y,T), at(B,X,Y,T), A < B.
:- at(A,X,Y,T), at(B,P,Q,T), at(A,P,Q,T-1), at(B,X,Y,T-1), A < B.
:- goal(A,(X,Y)), not at(A,X,Y,t).
"""
DIRECTIONS = """\
delta((0,1);(1,0);(0,-1);(-1,0)).
next((X,Y),(DX,DY),(X+DX,Y+DY)) :- edge((X,Y),(X+DX,Y+DY)), delta((DX,DY)).
pos(A,U,0) :- start(A,U).
{ move(A,D,T) : delta(D) } 1 :- agent(A), T = 1..m.
pos(A,V,T) :- pos(A,U,T-1), move(A,D,T), next(U,D,V).
pos(A,U,T) :- pos(A,U,T-1), not move(A,_,T), T = 1..m.
:- move(A,D,T), pos(A,U,T-1), not next(U,D,_).
:- pos(A,U,T), pos(B,U,T), A < B.
:- pos(A,U,T), pos(B,V,T), pos(A,V,T-1), pos(B,U,T-1), A < B.
:- goal(A,U), not pos(A,U,m).
"""
STEPS_FOR_A_SCRIPT = """\
link(U,V) :- edge(U,V).
link(V,U) :- edge(U,V).
holds(at(A,U),0) :- start(A,U).
#program step(t).
{ do(go(A,V),t) : link(U,V) } 1 :- holds(at(A,U),t-1).
holds(at(A,V),t) :- do(go(A,V),t).
holds(at(A,U),t) :- holds(at(A,U),t-1), not do(go(A,_),t).
:- holds(at(A,U),t), holds(at(B,U),t), A < B.
:- holds(at(A,U),t-1), holds(at(B,V),t-1), do(go(A,V),t), do(go(B,U),t).
#show step(A,t,V) : do(go(A,V),t).
#program check(t).
#external query(t).
:- goal(A,U), not holds(at(A,U),t), query(t).
"""
OWN_ORDER = """\
{ use(U,V,A) : edge(U,V) } 1 :- agent(A), vertex(U).
in(A,V) :- use(_,V,A).
out(A,U) :- use(U,_,A).
:- use(U,V,A), use(W,V,A), U < W.
:- in(A,V), start(A,V).
:- out(A,U), not start(A,U), not in(A,U).
:- goal(A,U), not start(A,U), not in(A,U).
:- goal(A,U), out(A,U).
{ yields(U,B,A); yields(U,A,B) } = 1 :- in(A,U), in(B,U), A < B.
yields(U,B,A) :- start(A,U), in(B,U), A != B.
:- yields(U,B,A), goal(A,U).
:- use(U,V,A), use(V,U,B), yields(U,B,A), yields(V,A,B).
&diff { reach(U,A) - reach(V,A) } <= -1 :- use(U,V,A).
&diff { reach(V,A) - reach(U,B) } <= 0 :- yields(U,B,A), use(U,V,A).
"""
WAREHOUSE = {
    "main.lp": """\
#include "rules/moves.lp".
served(O) :- wants(O,P), stocks(S,P), stands(S,C), where(robot(_),C,horizon).
:- wants(O,_), not served(O).
#show.
#show occurs(object(robot,R),action(move,D),T) : drive(robot(R),D,T).
""",
    "rules/moves.lp": """\
#include "../world.lp".
instant(1..horizon).
{ drive(R,D,T) : heading(D) } 1 :- where(R,_,0), instant(T).
where(R,E,T) :- drive(R,D,T), where(R,C,T-1), beside(C,D,E).
where(R,C,T) :- where(R,C,T-1), not drive(R,_,T), instant(T).
:- drive(R,D,T), where(R,C,T-1), not beside(C,D,_).
crossed(C,E,T) :- drive(R,D,T), where(R,C,T-1), beside(C,D,E).
:- crossed(C,E,T), crossed(E,C,T).
:- floor(C), instant(T), 2 { where(R,C,T) }.
""",
    "world.lp": """\
floor(C) :- init(object(node,_),value(at,C)).
where(robot(R),C,0) :- init(object(robot,R),value(at,C)).
stands(S,C) :- init(object(shelf,S),value(at,C)).
stocks(S,P) :- init(object(product,P),value(on,(S,_))).
wants(O,P) :- init(object(order,O),value(line,(P,_))).
heading((X,Y)) :- X = -1..1, Y = -1..1, |X+Y| = 1.
beside((X,Y),(DX,DY),(X+DX,Y+DY)) :- floor((X,Y)), heading((DX,DY)), floor((X+DX,Y+DY)).
""",
}


def several(files):
    return UserEncoding("").with_files([Source(*file) for file in files.items()])
