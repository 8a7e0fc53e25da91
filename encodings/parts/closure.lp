% The event graph has no forbidden cycle, checked in plain ASP. The event a@u is (A,U).
% Takes  move/3, resolve/3 and gap/1.
% Gives  precedes(E,F), whose grounding is cubic in the number of possible events.

% The edges: an agent's own moves, and the turns that agents take at a vertex.
arc((A,U),(A,V)) :- move(A,U,V).
arc((A,V),(B,U)) :- resolve(A,B,U), move(A,U,V).

precedes(E,F) :- arc(E,F).
precedes(E,G) :- precedes(E,F), arc(F,G).

% A move takes time, so it lies on no cycle.
:- move(A,U,V), precedes((A,V),(A,U)).

% A cycle of turns alone is a rotation, which needs following.
:- precedes(E,E), not gap(0).
