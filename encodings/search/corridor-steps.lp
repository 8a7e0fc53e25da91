% Stands in for vanilla.lp and vanilla-weighted.lp, and has their models that keep to the given places and times.
% Takes  edge/3, agent/1, start/2, goal/2, horizon/1, conflicts/1, and slot(A,U,T): A may be on U at time T.
% Gives  move/4, at/3, and a guess of active(A), which the solver assumes to find whom to blame.

#include "../parts/durations.lp".
#defined slot/3.

{ active(A) } :- agent(A).

% An agent sets out from where it stands, on at most one edge that leads to a slot.
{ move(A,U,V,T+1) : duration(U,V,D), slot(A,V,T+D) } 1 :- at(A,U,T), slot(A,U,T).
leaves(A,U,T) :- move(A,U,_,T).

at(A,U,0)     :- start(A,U), active(A).
at(A,V,T-1+D) :- move(A,U,V,T), duration(U,V,D).
at(A,U,T)     :- slot(A,U,T), at(A,U,T-1), not leaves(A,U,T).

% It leaves before its slots run out, and ends on its goal.
:- at(A,U,T), horizon(H), T < H, not slot(A,U,T+1), not leaves(A,U,T+1).
:- goal(A,U), active(A), horizon(H), not at(A,U,H).

% An agent holds a vertex while it is there and for the safety period after. One holder at a time rules out vertex
% and follow conflicts together, with no rule for each pair of agents.
holds(A,U,T) :- at(A,U,T).
holds(A,U,S) :- move(A,U,V,T), period(U,V,P), horizon(H), E = #min { T-1+P ; H }, S = T..E.
held(U,T)    :- holds(_,U,T).
:- held(U,T), #count { A : holds(A,U,T) } > 1.

% No swap conflict. Safety periods that outlast the move in both directions have already ruled it out.
exposed(U,V)         :- edge(V,U), duration(U,V,D), period(U,V,P), P < D.
exposed(U,V)         :- exposed(V,U).
in_use(U,V,T..T-1+D) :- move(_,U,V,T), duration(U,V,D), exposed(U,V).
:- in_use(U,V,T), in_use(V,U,T), U < V.

#show move/4.
#show at/3.
