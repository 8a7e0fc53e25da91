% An order on events, checked by acyclicity constraints.
% For edges of duration 1, and without following.
% Takes vertex/1, edge/2, agent/1, start/2 and goal/2.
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

% The event (A,U) is the arrival of A at U. It comes after
% A's last one, and after whoever is first has moved on.
arc((A,U),(A,V)) :- move(A,U,V).
arc((A,V),(B,U)) :- resolve(A,B,U), move(A,U,V).

% No event comes before itself. An addition may lift this.
#defined rotations/0.
#edge (E,F) : arc(E,F), not rotations.

#show move/3.
#show resolve/3.
