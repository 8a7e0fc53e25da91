% An order on events, checked by acyclicity constraints, for edges of duration 1: the paper's Listings 2 to 4.
% Takes  edge/2, agent/1, start/2, goal/2 and conflicts/1.
% Gives  move(A,U,V), and resolve(A,B,U): A leaves U before B arrives there.
% Run    echo "conflicts(follow)." | clingo order-ac.lp INSTANCE.lp -

#include "parts/unit-gap.lp".
#include "parts/one-leg.lp".
#include "parts/paths.lp".
#include "parts/turns.lp".
#include "parts/head-on.lp".
#include "parts/acyclic.lp".

#show move/3.
#show resolve/3.
