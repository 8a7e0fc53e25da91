% Ties late/2 of cost.lp to time steps.
% Takes  threshold(A,T,_) for every time T from A's earliest arrival on, goal/2 and at/3.

% An agent that is not late is on its goal.
:- threshold(A,T,_), goal(A,U), not late(A,T), not at(A,U,T).
