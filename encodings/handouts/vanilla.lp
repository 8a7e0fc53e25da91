% Time steps, for edges of duration 1.
% Takes vertex/1, edge/2, agent/1, start/2, goal/2,
%       horizon/1 and conflicts/1.
% Gives move(A,U,V,T): A goes from U to V in step T.

step(1..H) :- horizon(H).

% In each step an agent takes one edge, or none.
{ move(A,U,V,T) : edge(U,V) } 1 :- agent(A), step(T).

% It is on its start, where it went, or where it was.
at(A,U,0) :- start(A,U).
at(A,V,T) :- move(A,_,V,T).
at(A,U,T) :- at(A,U,T-1), step(T), not move(A,U,_,T).

% It sets out from where it is, and ends on its goal.
:- move(A,U,V,T), not at(A,U,T-1).
:- goal(A,U), horizon(H), not at(A,U,H).

% No vertex conflict: two agents on one vertex.
:- vertex(U), step(T), #count { A : at(A,U,T) } > 1.

% No swap conflict: one edge crossed both ways.
:- move(_,U,V,T), move(_,V,U,T), U < V.

% No follow conflict, if the setting forbids those.
:- at(A,U,T-1), at(B,U,T), A != B,
   conflicts(follow; safety(1)).

% Implied, but it speeds up the search: one place each.
:- agent(A), step(T), #count { U : at(A,U,T) } != 1.

#show move/4.
#show at/3.
