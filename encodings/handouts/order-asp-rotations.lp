% An addition to order-asp.lp or order-asp-waypoints.lp.
% Takes conflicts/1.
% Gives the plans with following too, rotations among them.

% The setting decides whether agents may follow closely.
rotations :- conflicts(swap; edge_follow; safety(0)).

% A move takes time, so only turns may form a cycle.
:- move(A,U,V), precedes((A,V),(A,U)).

% No swap conflict: on one edge, each first at its own end.
:- move(A,U,V), move(B,V,U), A < B,
   resolve(A,B,U), resolve(B,A,V).
