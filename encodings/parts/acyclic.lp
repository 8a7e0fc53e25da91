% The event graph has no forbidden cycle, checked by clingo's acyclicity constraints. The event a@u is (A,U).
% Takes  move/3, resolve/3 and gap/1.

% Each edge has one atom as its condition: with longer conditions, clingo 5.8 can let a cycle through.
#edge (E,F) : arc(E,F).

% Without following, every cycle is forbidden. These are the edges of the paper's Listing 4.
arc((A,U),(A,V)) :- move(A,U,V), not gap(0).
arc((A,V),(B,U)) :- resolve(A,B,U), move(A,U,V), not gap(0).

% With following, B may reach U at the very time when A, coming from U, reaches V. Such ties can close into a
% ring, a rotation, which is legal. Only the next agent at a vertex can tie, so ties form chains and rings.
apart(A,B,U)     :- resolve(A,C,U), resolve(C,B,U), gap(0).
tie((A,V),(B,U)) :- resolve(A,B,U), move(A,U,V), gap(0), not apart(A,B,U).

% An event is on a chain if its ties lead to an end. Otherwise it is on a ring.
tied(E)     :- tie(E,_).
on_chain(E) :- tie(E,F), not tied(F).
on_chain(E) :- tie(E,F), on_chain(F).

% Each ring is cut in front of its least agent.
ahead(E,B)   :- tie(E,(B,_)).
ahead(E,B)   :- tie(E,F), ahead(F,B).
cut(E,(B,U)) :- tie(E,(B,U)), not on_chain(E), #count { C : ahead(E,C), C < B } = 0.

% Each event becomes two nodes. What is strictly earlier leads from an "out" node to an "in" node.
arc(in(E),out(E))         :- move(A,_,V), gap(0), E = (A,V).
arc(out((A,U)),in((A,V))) :- move(A,U,V), gap(0).
arc(out((A,V)),in((B,U))) :- resolve(A,B,U), move(A,U,V), apart(A,B,U).

% Ties join like nodes, and the cut leads from "in" to "out". A ring is then unrolled into two laps, on which
% every "in" precedes every "out": it acts as one event, and is no cycle itself.
arc(in(E),in(F))   :- tie(E,F), not cut(E,F).
arc(out(E),out(F)) :- tie(E,F), not cut(E,F).
arc(in(E),out(F))  :- cut(E,F).
