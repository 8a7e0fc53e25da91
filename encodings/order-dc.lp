% An order on events, checked by difference constraints, for edges of duration 1: the paper's order DC.
% Takes  edge/2, agent/1, start/2, goal/2 and conflicts/1.
% Gives  move(A,U,V), and resolve(A,B,U): A leaves U before B arrives there.
%        The variable (A,U) is the earliest time at which A can arrive at U.
% Run    echo "conflicts(follow)." | clingo-dl order-dc.lp INSTANCE.lp -

#include "parts/unit-gap.lp".
#include "parts/one-leg.lp".
#include "parts/paths.lp".
#include "parts/turns.lp".
#include "parts/head-on.lp".

% Arrival times: a move takes one step.
&diff { (A,U) - (A,V) } <= -1 :- move(A,U,V).

% Whoever is second at U arrives no sooner than the gap after the first has reached its next vertex.
&diff { (A,V) - (B,U) } <= -G :- resolve(A,B,U), move(A,U,V), gap(G).

#show move/3.
#show resolve/3.
