% Title:      One-way ring
% Shows:      Edges are directed: the goal of a lies right behind it, so it has to go all the way round.
% Solve with: --encoding auto --conflicts swap
%
%   > a > v
%   ^ # # v
%   ^ < < b
%   # . # #

% The ring runs clockwise.
edge((X,0),(X+1,0)) :- X = 0..2.
edge((3,Y),(3,Y+1)) :- Y = 0..1.
edge((X,2),(X-1,2)) :- X = 1..3.
edge((0,Y),(0,Y-1)) :- Y = 1..2.

% A parking bay, with a way in and a way out.
edge((1,2),(1,3)). edge((1,3),(1,2)).

vertex(U) :- edge(U,_).

agent(a). start(a,(1,0)). goal(a,(0,0)).
agent(b). start(b,(3,2)). goal(b,(1,3)).
