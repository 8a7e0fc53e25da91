% Stands in for parts/one-leg.lp: each agent keeps to a corridor, and the search tries one path first.
% Takes  agent/1, start/2, goal/2, may_move(A,U,V), suggested(A,U,V), and suggested_time(A,U,T).
% Gives  move/3, source/2, target/2, and a guess of active(A), which the solver assumes to find whom to blame.

#defined may_move/3.
#defined suggested/3.
#defined suggested_time/3.

{ active(A) } :- agent(A).

source(A,U) :- start(A,U), active(A).
target(A,U) :- goal(A,U), active(A).

{ move(A,U,V) } :- may_move(A,U,V), active(A).

% Heuristics change which model comes first, never which models there are.
#heuristic move(A,U,V)    : suggested(A,U,V). [1,true]
#heuristic resolve(A,B,U) : suggested_time(A,U,S), suggested_time(B,U,T), S < T. [1,sign]
