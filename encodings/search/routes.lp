% Stands in for vanilla.lp and vanilla-weighted.lp where all moves are given: it has a model just if they have one with
% these moves, and then the same. Nothing is guessed, so even a crowd's plan is grounded quickly.
% Takes  edge/3, start/2, goal/2, horizon/1, conflicts/1, and move(A,U,V,T).
% Gives  move/4 and at/3.

#include "../parts/durations.lp".
#defined move/4.

% An agent sets out from where it stands, along an edge, and on one only.
leaves(A,U,T) :- move(A,U,_,T).
:- move(A,U,V,T), not edge(U,V).
:- leaves(A,U,T), not at(A,U,T-1).
:- move(A,U,V,T), move(A,U,W,T), V < W.

at(A,U,0)     :- start(A,U).
at(A,V,T-1+D) :- move(A,U,V,T), duration(U,V,D).
at(A,U,T+1)   :- at(A,U,T), not leaves(A,U,T+1), horizon(H), T < H.

:- goal(A,U), horizon(H), not at(A,U,H).

% No vertex conflict, and no arrival within a safety period.
:- at(A,U,T), at(B,U,T), A < B.
closed(A,U,T..E) :- period(U,V,P), P > 0, move(A,U,V,T), horizon(H), E = #min { T-1+P ; H }.
:- closed(A,U,T), at(B,U,T), A != B.

% No swap conflict.
in_use(U,V,T+1..T-1+D) :- duration(U,V,D), D > 1, move(_,U,V,T).
in_use(U,V,T)          :- move(_,U,V,T).
:- in_use(U,V,T), in_use(V,U,T).

#show move/4.
#show at/3.
