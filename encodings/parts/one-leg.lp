% Each agent travels in one leg, over any edges.
% Takes  edge/2, agent/1, start/2 and goal/2.
% Gives  a guess of move(A,U,V), and the ends source(A,U) and target(A,U) that it has to join.

source(A,U) :- start(A,U).
target(A,U) :- goal(A,U).

{ move(A,U,V) : edge(U,V) } :- agent(A).
