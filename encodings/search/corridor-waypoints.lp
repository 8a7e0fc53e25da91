% Stands in for parts/any-waypoints.lp: each leg keeps to a corridor, and the search tries one route first.
% Takes  agent/1, may_stop(A,L,U), may_move(A,L,U,V), suggested(A,L,U,V) and suggested_time(A,L,U,T).
% Gives  a guess of active(A), which the solver assumes to find whom to blame.

#defined may_stop/3.
#defined may_move/4.
#defined suggested/4.
#defined suggested_time/4.

{ active(A) } :- agent(A).

#heuristic leg_move(A,L,U,V) : suggested(A,L,U,V). [1,true]
#heuristic resolve(leg(L,A),leg(L,B),leg(L,U)) : suggested_time(A,L,U,S), suggested_time(B,L,U,T), S < T. [1,sign]
