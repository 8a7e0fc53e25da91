% An order on events, checked in plain ASP, for edges of duration 1: the paper's order ASP.
% Takes  edge/2, agent/1, start/2, goal/2 and conflicts/1.
% Gives  move(A,U,V), and resolve(A,B,U): A leaves U before B arrives there.
% Run    echo "conflicts(follow)." | clingo order-asp.lp INSTANCE.lp -

#include "parts/unit-gap.lp".
#include "parts/one-leg.lp".
#include "parts/paths.lp".
#include "parts/turns.lp".
#include "parts/head-on.lp".
#include "parts/closure.lp".

#show move/3.
#show resolve/3.
