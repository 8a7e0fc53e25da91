% An agent's moves form a path, and perhaps cycles apart from it, as in the paper's Listing 2.
% Takes  move/3, source/2 and target/2.
% Gives  enters(A,U) and leaves(A,U).

enters(A,V) :- move(A,_,V).
leaves(A,U) :- move(A,U,_).

% A path neither forks nor merges.
:- leaves(A,U), #count { V : move(A,U,V) } > 1.
:- enters(A,V), #count { U : move(A,U,V) } > 1.

% It begins at the source, and only there.
:- source(A,U), enters(A,U).
:- leaves(A,U), not enters(A,U), not source(A,U).
:- target(A,U), not enters(A,U), not source(A,U).

% It ends at the target, and only there.
:- target(A,U), leaves(A,U).
:- enters(A,U), not leaves(A,U), not target(A,U).
:- source(A,U), not leaves(A,U), not target(A,U).
