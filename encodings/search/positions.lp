% A lighter test for whether a plan exists, for edges of duration 1. It has no moves, and lets an agent be in several
% places at once: each trail through them is a valid route. routes.lp then turns the routes into a model.
% Takes  edge/3, agent/1, start/2, goal/2, horizon/1, conflicts/1, slot(A,U,T) and suggested(A,U,T).
% Gives  at/3, and a guess of active(A), which the solver assumes to find whom to blame.

#include "../parts/unit-gap.lp".
#defined slot/3.
#defined suggested/3.

{ active(A) } :- agent(A).
{ at(A,U,T) } :- slot(A,U,T).

% An active agent is on its start and on its goal, and an inactive one is nowhere.
:- start(A,U), active(A), not at(A,U,0).
:- start(A,U), not active(A), at(A,U,0).
:- goal(A,U), active(A), horizon(H), not at(A,U,H).

% Each place has a next one and a previous one.
:- at(A,U,T), horizon(H), T < H, not at(A,U,T+1), not at(A,V,T+1) : edge(U,V,_).
:- at(A,V,T), T > 0,             not at(A,V,T-1), not at(A,U,T-1) : edge(U,V,_).

% No vertex or follow conflict: a vertex serves one agent within any span as long as the gap.
wanted(U,T) :- slot(_,U,T).
:- wanted(U,T), gap(G), #count { A : at(A,U,T-S), S = 0..G } > 1.

% No swap conflict.
crossed(U,V,T) :- gap(0), at(A,U,T-1), edge(U,V,_), at(A,V,T).
:- crossed(U,V,T), crossed(V,U,T), U < V.

#heuristic at(A,U,T) : suggested(A,U,T). [1,sign]

#show at/3.
