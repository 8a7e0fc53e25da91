% An addition to order-ac.lp or order-ac-waypoints.lp.
% Takes conflicts/1.
% Gives the plans with following too, rotations among them.

% The setting decides whether agents may follow closely.
rotations :- conflicts(swap; edge_follow; safety(0)).

% No swap conflict: on one edge, each first at its own end.
:- move(A,U,V), move(B,V,U), A < B,
   resolve(A,B,U), resolve(B,A,V).

% The next agent at U may arrive just as the first reaches
% V. The two events are tied; a ring of ties is a rotation.
apart(A,B,U) :- resolve(A,C,U), resolve(C,B,U).
tie((A,V),(B,U)) :-
    resolve(A,B,U), move(A,U,V), not apart(A,B,U).

% A ring is cut in front of its least agent.
on_chain(E) :- tie(E,F), not tie(F,_).
on_chain(E) :- tie(E,F), on_chain(F).
meets(E,B) :- tie(E,(B,_)).
meets(E,B) :- tie(E,F), meets(F,B).
cut(E,(B,U)) :- tie(E,(B,U)), not on_chain(E),
    #count { C : meets(E,C), C < B } = 0.

% An event becomes two nodes. What is strictly earlier
% leads from an "out" node to an "in" node.
link(in((A,V)),out((A,V))) :- move(A,_,V).
link(out(E),in(F)) :- arc(E,F), not tie(E,F).

% Ties join like nodes, and the cut leads from in to out.
% A ring thus unrolls into two laps, and is no cycle.
link(in(E),in(F))   :- tie(E,F), not cut(E,F).
link(out(E),out(F)) :- tie(E,F), not cut(E,F).
link(in(E),out(F))  :- cut(E,F).
#edge (M,N) : link(M,N).
