% The paper's order DC+WP, with durations and safety periods. The variable (A,L,U) is A's arrival at U in leg L.
% Takes  vertex/1, edge/3, agent/1, start/2, goal/2, conflicts/1 and waypoints(W).
% Gives  waypoint(A,L,U), and the moves and turns of each leg L: leg_move(A,L,U,V) and leg_resolve(A,B,L,U).
% Run    echo "waypoints(1)." | clingo-dl order-dc-waypoints.lp INSTANCE.lp -

#include "parts/durations.lp".
#include "parts/any-waypoints.lp".
#include "parts/legs.lp".
#include "parts/paths.lp".
#include "parts/turns.lp".
#include "parts/head-on.lp".

% Arrival times: a move takes at least its duration, and a leg begins when the one before has ended.
&diff { (A,L,U) - (A,L,V) } <= -D :- leg_move(A,L,U,V), duration(U,V,D).
&diff { (A,L,U) - (A,M,U) } <= 0  :- waypoint(A,L,U), M = L+1.

% B follows A at U: in the same leg if the order says so, and in any later leg.
follows(A,L,B,L,U) :- leg_resolve(A,B,L,U).
follows(A,L,B,M,U) :- leg_move(A,L,U,_), leg_move(B,M,_,U), L < M, A != B.

% It arrives more than the safety period after A's departure, which is at (A,L,V)-D.
&diff { (A,L,V) - (B,M,U) } <= -G :- follows(A,L,B,M,U), leg_move(A,L,U,V), duration(U,V,D), period(U,V,P), G = P-D+1.
