% order-dc-weighted.lp on each leg between waypoints.
% Takes vertex/1, edge/3, agent/1, start/2, goal/2,
%       conflicts/1 and waypoints(W).
% Gives waypoint(A,L,U), and the paths and turns of leg L:
%       leg_move(A,L,U,V) and leg_resolve(A,B,L,U).

leg(1..W+1) :- waypoints(W).

% Leg L ends at a waypoint, where the next one begins.
{ waypoint(A,L,U) : vertex(U) } = 1 :-
    agent(A), leg(L), leg(L+1).
from(trip(A,1),U)   :- start(A,U).
from(trip(A,L+1),U) :- waypoint(A,L,U).
to(trip(A,L),U)     :- waypoint(A,L,U).
to(trip(A,W+1),U)   :- goal(A,U), waypoints(W).

% In each leg, trip(A,L) travels as an agent would.
{ leg_move(A,L,U,V) : edge(U,V,_) } 1 :-
    agent(A), leg(L), vertex(U).
move(trip(A,L),U,V) :- leg_move(A,L,U,V).

% Its edges form a path between the ends of the leg.
:- move(X,U,V), move(X,W,V), U < W.
:- from(X,U), move(X,_,U).
:- move(X,U,V), not move(X,_,U), not from(X,U).
:- to(X,U), not move(X,_,U), not from(X,U).
:- to(X,U), move(X,U,_).
:- move(X,U,V), not move(X,V,_), not to(X,V).

% Within a leg, agents take turns at a vertex.
{ leg_resolve(A,B,L,U); leg_resolve(B,A,L,U) } = 1 :-
    leg_move(A,L,_,U), leg_move(B,L,_,U), A < B.
leg_resolve(A,B,L,U) :-
    from(trip(A,L),U), leg_move(B,L,_,U), A != B.
resolve(trip(A,L),trip(B,L),U) :- leg_resolve(A,B,L,U).
:- resolve(X,Y,U), to(X,U).

% No swap conflict: on one edge, each first at its own end.
:- move(X,U,V), move(Y,V,U), X < Y,
   resolve(X,Y,U), resolve(Y,X,V).

% U stays closed for P units after a departure for V.
period(U,V,0)   :- edge(U,V,_), conflicts(swap).
period(U,V,D-1) :- edge(U,V,D), conflicts(edge_follow).
period(U,V,D)   :- edge(U,V,D), conflicts(follow).
period(U,V,P)   :- edge(U,V,_), conflicts(safety(P)).

% The variable (A,L,U) is the arrival of A at U in leg L.
% A move takes its duration, and legs follow one another.
&diff { (A,L,U) + D } <= (A,L,V) :-
    leg_move(A,L,U,V), edge(U,V,D).
&diff { (A,L,U) } <= (A,M,U) :- waypoint(A,L,U), M = L+1.

% B is after A at U by their turn, or by a later leg.
follows(A,L,B,L,U) :- leg_resolve(A,B,L,U).
follows(A,L,B,M,U) :-
    leg_move(A,L,U,_), leg_move(B,M,_,U), L < M, A != B.

% The first leaves U at (A,L,V)-D, which closes it for P.
&diff { (A,L,V) + G } <= (B,M,U) :-
    follows(A,L,B,M,U), leg_move(A,L,U,V),
    edge(U,V,D), period(U,V,P), G = P-D+1.

#show waypoint/3.
#show leg_move/4.
#show leg_resolve/4.
