% An addition to order-dc-waypoints.lp.
% Takes horizon/1.
% Gives only the plans that can end by then.

% No agent starts before time 0, or ends after the horizon.
&diff { 0 - (A,1,U) } <= 0 :- start(A,U).
&diff { (A,L,U) - 0 } <= H :-
    goal(A,U), waypoints(W), L = W+1, horizon(H).
