% Time steps, for edges of duration 1. The stable models are those of the paper's Listing 1.
% Takes  vertex/1, edge/2, agent/1, start/2, goal/2, horizon/1 and conflicts/1.
% Gives  move(A,U,V,T): A leaves U at time T-1 and is on V at time T.
% Run    echo "horizon(6). conflicts(follow)." | clingo vanilla.lp INSTANCE.lp -

#include "parts/unit-gap.lp".

step(1..H) :- horizon(H).

% In each step an agent takes one edge, or none.
{ move(A,U,V,T) : edge(U,V) } 1 :- agent(A), step(T).
moves(A,T) :- move(A,_,_,T).

% Where that puts it.
at(A,U,0) :- start(A,U).
at(A,V,T) :- move(A,_,V,T).
at(A,U,T) :- at(A,U,T-1), step(T), not moves(A,T).

% It sets out from where it stands, and ends on its goal.
:- move(A,U,V,T), not at(A,U,T-1).
:- goal(A,U), horizon(H), not at(A,U,H).

% No vertex conflict: two agents on one vertex.
:- vertex(U), step(T), #count { A : at(A,U,T) } > 1.

% No swap conflict: one edge crossed in both directions.
:- move(_,U,V,T), move(_,V,U,T), U < V.

% No follow conflict: an agent on a vertex too soon after another.
:- at(A,U,T), gap(G), S = 1..G, at(B,U,T+S), A != B.

% Implied by the rest, but the solver is faster for being told: an agent is in exactly one place.
:- agent(A), step(T), #count { U : at(A,U,T) } != 1.

#show move/4.
#show at/3.
