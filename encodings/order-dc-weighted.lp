% An order on events, with durations and safety periods: the paper's sequence encoding, Listings 2, 3 and 6.
% Takes  edge/3, agent/1, start/2, goal/2 and conflicts/1.
% Gives  move(A,U,V), and resolve(A,B,U): A leaves U before B arrives there.
%        The variable (A,U) is the earliest time at which A can arrive at U.
% Run    echo "conflicts(safety(2))." | clingo-dl order-dc-weighted.lp INSTANCE.lp -

#include "parts/durations.lp".
#include "parts/one-leg.lp".
#include "parts/paths.lp".
#include "parts/turns.lp".
#include "parts/head-on.lp".

% Arrival times: a move takes at least its duration; the rest is waiting before it.
&diff { (A,U) - (A,V) } <= -D :- move(A,U,V), duration(U,V,D).

% The first agent departs from U at (A,V)-D. The second arrives there more than the safety period later.
&diff { (A,V) - (B,U) } <= -G :- resolve(A,B,U), move(A,U,V), duration(U,V,D), period(U,V,P), G = P-D+1.

#show move/3.
#show resolve/3.
