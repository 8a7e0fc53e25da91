% Time steps, with durations and safety periods. The stable models are those of the paper's Listing 5.
% Takes  vertex/1, edge/3, agent/1, start/2, goal/2, horizon/1 and conflicts/1.
% Gives  move(A,U,V,T): A leaves U at time T-1 and is on V a duration later.
% Run    echo "horizon(6). conflicts(safety(2))." | clingo vanilla-weighted.lp INSTANCE.lp -

#include "parts/durations.lp".

step(1..H) :- horizon(H).

% In each step an agent sets out on one edge, or none.
{ move(A,U,V,T) : edge(U,V) } 1 :- agent(A), step(T).
moves(A,T) :- move(A,_,_,T).

% Where that puts it. While it is under way it is on no vertex.
at(A,U,0) :- start(A,U).
at(A,V,S) :- move(A,U,V,T), duration(U,V,D), S = T-1+D, step(S).
at(A,U,T) :- at(A,U,T-1), step(T), not moves(A,T).

% It sets out from where it stands, and ends on its goal.
:- move(A,U,V,T), not at(A,U,T-1).
:- goal(A,U), horizon(H), not at(A,U,H).

% No vertex conflict: two agents on one vertex.
:- vertex(U), step(T), #count { A : at(A,U,T) } > 1.

% No swap conflict: one edge in use in both directions during the same step.
in_use(U,V,S) :- move(_,U,V,T), duration(U,V,D), S = T..T-1+D, step(S).
:- in_use(U,V,T), in_use(V,U,T), U < V.

% No follow conflict: an agent on a vertex within the safety period of another's departure.
:- move(A,U,V,T), period(U,V,P), step(S), T <= S, S < T+P, at(B,U,S), A != B.

% Implied by the rest, but the solver is faster for being told: an agent is on exactly one vertex or edge.
between(A,U,V,S) :- move(A,U,V,T), duration(U,V,D), S = T..T-2+D, step(S).
:- agent(A), step(T), #count { U : at(A,U,T) ; U,V : between(A,U,V,T) } != 1.

#show move/4.
#show at/3.
