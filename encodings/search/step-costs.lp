% Ties late/2 of cost.lp to time steps.
% Takes  threshold(A,T,_) for every time T from A's earliest arrival to its deadline, goal/2, horizon/1 and at/3.

% An agent that is not late is on its goal, and stays there.
:- threshold(A,T,_), goal(A,U), not late(A,T), not at(A,U,T).
:- latest(A,T), goal(A,U), horizon(H), S = T..H, not at(A,U,S).
