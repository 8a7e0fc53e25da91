% Who goes first where two paths share a vertex, as in the paper's Listing 3.
% Takes  enters/2, leaves/2 and source/2.
% Gives  resolve(A,B,U): A leaves U before B arrives there.

% Of two agents that enter a vertex, either may be first.
{ resolve(A,B,U) ; resolve(B,A,U) } = 1 :- enters(A,U), enters(B,U), A < B.

% An agent that begins on a vertex is there before all others.
resolve(A,B,U) :- source(A,U), enters(B,U), A != B.

% Whoever is first has to move on, so an agent is the last to reach its own goal.
:- resolve(A,B,U), not leaves(A,U).
