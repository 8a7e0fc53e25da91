% Each agent travels in W+1 legs, and the solver chooses the waypoints between them.
% Each leg is an instance of its own, whose agents and vertices are the copies leg(L,A) and leg(L,U).
% Takes  agent/1, start/2, goal/2, waypoints(W), and from the part before: may_stop(A,L,U), may_move(A,L,U,V), active(A).
% Gives  move/3, source/2 and target/2 on the copies; waypoint(A,L,U), leg_move(A,L,U,V) and leg_resolve(A,B,L,U).

leg(1..W+1) :- waypoints(W).

% Leg L ends at waypoint L, and the next one begins there.
{ waypoint(A,L,U) : may_stop(A,L,U) } = 1 :- active(A), waypoints(W), L = 1..W.
ends(A,0,U)   :- start(A,U), active(A).
ends(A,L,U)   :- waypoint(A,L,U).
ends(A,W+1,U) :- goal(A,U), active(A), waypoints(W).

source(leg(L,A),leg(L,U)) :- ends(A,L-1,U), leg(L).
target(leg(L,A),leg(L,U)) :- ends(A,L,U), leg(L).

{ leg_move(A,L,U,V) } :- may_move(A,L,U,V), active(A).
move(leg(L,A),leg(L,U),leg(L,V)) :- leg_move(A,L,U,V).

leg_resolve(A,B,L,U) :- resolve(leg(L,A),leg(L,B),leg(L,U)).

#show waypoint/3.
#show leg_move/4.
#show leg_resolve/4.
