% Any vertex may be a waypoint, and any edge part of a leg.
% Takes  vertex/1, edge/2, agent/1 and leg/1.
% Gives  active(A), may_stop(A,L,U) and may_move(A,L,U,V).

active(A)         :- agent(A).
may_stop(A,L,U)   :- agent(A), leg(L), vertex(U).
may_move(A,L,U,V) :- agent(A), leg(L), edge(U,V).
