% order-asp.lp on each leg between waypoints.
% Takes vertex/1, edge/2, agent/1, start/2, goal/2
%       and waypoints(W).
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
{ leg_move(A,L,U,V) : edge(U,V) } 1 :-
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

% The event (X,U) is the arrival of X at U. An earlier leg
% goes before a later one, so no cycle spans two legs.
arc((X,U),(X,V)) :- move(X,U,V).
arc((X,V),(Y,U)) :- resolve(X,Y,U), move(X,U,V).

% An event precedes all that its arcs lead to.
precedes(E,F) :- arc(E,F).
precedes(E,G) :- precedes(E,F), arc(F,G).

% No event comes before itself. An addition may lift this.
#defined rotations/0.
:- precedes(E,E), not rotations.

#show waypoint/3.
#show leg_move/4.
#show leg_resolve/4.
