% An order on events, with durations and safety periods.
% Takes vertex/1, edge/3, agent/1, start/2, goal/2
%       and conflicts/1.
% Gives move(A,U,V): the path of A leads from U to V;
%       resolve(A,B,U): A leaves U before B arrives.

% An agent picks edges that neither fork nor merge.
{ move(A,U,V) : edge(U,V,_) } 1 :- agent(A), vertex(U).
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

% U stays closed for P units after a departure for V.
period(U,V,0)   :- edge(U,V,_), conflicts(swap).
period(U,V,D-1) :- edge(U,V,D), conflicts(edge_follow).
period(U,V,D)   :- edge(U,V,D), conflicts(follow).
period(U,V,P)   :- edge(U,V,_), conflicts(safety(P)).

% The variable (A,U) is the time when A arrives at U.
% A move takes at least its duration.
&diff { (A,U) + D } <= (A,V) :- move(A,U,V), edge(U,V,D).

% The first leaves U at (A,V)-D, which closes it for P.
&diff { (A,V) + G } <= (B,U) :- resolve(A,B,U),
    move(A,U,V), edge(U,V,D), period(U,V,P), G = P-D+1.

#show move/3.
#show resolve/3.
