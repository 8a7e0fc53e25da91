% Time steps, with durations and safety periods.
% Takes vertex/1, edge/3, agent/1, start/2, goal/2,
%       horizon/1 and conflicts/1.
% Gives move(A,U,V,T): A leaves U for V at time T-1.

step(1..H) :- horizon(H).

% U stays closed for P units after a departure for V.
period(U,V,0)   :- edge(U,V,_), conflicts(swap).
period(U,V,D-1) :- edge(U,V,D), conflicts(edge_follow).
period(U,V,D)   :- edge(U,V,D), conflicts(follow).
period(U,V,P)   :- edge(U,V,_), conflicts(safety(P)).

% In each step an agent sets out on one edge, or none.
{ move(A,U,V,T) : edge(U,V,_) } 1 :- agent(A), step(T).

% It is on its start, where it went, or where it was.
at(A,U,0) :- start(A,U).
at(A,V,S) :- move(A,U,V,T), edge(U,V,D), S = T-1+D, step(S).
at(A,U,T) :- at(A,U,T-1), step(T), not move(A,U,_,T).

% It sets out from where it is, and ends on its goal.
:- move(A,U,V,T), not at(A,U,T-1).
:- goal(A,U), horizon(H), not at(A,U,H).

% No vertex conflict: two agents on one vertex.
:- vertex(U), step(T), #count { A : at(A,U,T) } > 1.

% No swap conflict: one edge in use both ways in a step.
in_use(U,V,T..T-1+D) :- move(_,U,V,T), edge(U,V,D).
:- in_use(U,V,T), in_use(V,U,T), U < V.

% No follow conflict: an agent on a closed vertex.
:- move(A,U,V,T), period(U,V,P), at(B,U,S), A != B,
   T <= S, S < T+P.

% Implied, but it speeds up the search: one place each.
between(A,U,V,T..T-2+D) :- move(A,U,V,T), edge(U,V,D).
:- agent(A), step(T),
   #count { U : at(A,U,T); U,V : between(A,U,V,T) } != 1.

#show move/4.
#show at/3.
