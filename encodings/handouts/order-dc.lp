% An order on events, checked by difference constraints.
% Takes vertex/1, edge/2, agent/1, start/2, goal/2
%       and conflicts/1. Edges have the duration 1.
% Gives move(A,U,V): the path of A leads from U to V;
%       resolve(A,B,U): A leaves U before B arrives.

% An agent picks edges that neither fork nor merge.
{ move(A,U,V) : edge(U,V) } 1 :- agent(A), vertex(U).
:- agent(A), vertex(V), #count { U : move(A,U,V) } > 1.

% They begin at its start, and only there.
:- start(A,U), move(A,_,U).
:- move(A,U,V), not move(A,_,U), not start(A,U).
:- goal(A,U), not move(A,_,U), not start(A,U).

% They end at its goal, and only there.
:- goal(A,U), move(A,U,_).
:- move(A,U,V), not move(A,V,_), not goal(A,V).

% Of two agents that enter a vertex, one goes first.
{ resolve(A,B,U); resolve(B,A,U) } = 1 :-
    move(A,_,U), move(B,_,U), A < B.

% An agent is first at its start, and last at its goal.
resolve(A,B,U) :- start(A,U), move(B,_,U), A != B.
:- resolve(A,B,U), goal(A,U).

% No swap conflict: on one edge, each first at its own end.
:- move(A,U,V), move(B,V,U), A < B,
   resolve(A,B,U), resolve(B,A,V).

% Without following, a vertex stays empty for one step.
gap(1) :- conflicts(follow; safety(1)).
gap(0) :- not gap(1).

% The variable (A,U) is the time when A arrives at U.
% A move takes a step, and the second waits for the first.
&diff { (A,U) + 1 } <= (A,V) :- move(A,U,V).
&diff { (A,V) + G } <= (B,U) :-
    resolve(A,B,U), move(A,U,V), gap(G).

#show move/3.
#show resolve/3.
