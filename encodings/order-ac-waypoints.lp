% The paper's order AC+WP: order-ac.lp on each leg between waypoints.
% At each vertex an earlier leg goes before a later one, so no cycle spans two legs.
% Takes  vertex/1, edge/2, agent/1, start/2, goal/2, conflicts/1 and waypoints(W).
% Gives  waypoint(A,L,U), and the moves and turns of each leg L: leg_move(A,L,U,V) and leg_resolve(A,B,L,U).
% Run    echo "waypoints(1)." | clingo order-ac-waypoints.lp INSTANCE.lp -

#include "parts/unit-gap.lp".
#include "parts/any-waypoints.lp".
#include "parts/legs.lp".
#include "parts/paths.lp".
#include "parts/turns.lp".
#include "parts/head-on.lp".
#include "parts/acyclic.lp".
