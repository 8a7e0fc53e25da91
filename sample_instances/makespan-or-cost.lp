% Title:      Makespan or sum of costs
% Shows:      The objectives disagree: to finish soonest two agents wait for a, and for the least total a waits instead.
% Solve with: --encoding vanilla --conflicts swap --objective soc
%
%   # # # # c # # #
%   # # # # . # # #      a has the longest way, and reaches each crossing
%   # # b # . # # #      at the same moment as b or c does.
%   # # . # . # # #
%   a . . . . . . .      Least makespan: 7, at a sum of costs of 17.
%   # # . # . # # #      Least sum of costs: 16, at a makespan of 8.

vertex((0..7,4)).
vertex((2,2..5)).
vertex((4,0..5)).

% Neighbouring cells are joined both ways.
edge((X,Y),V) :- vertex((X,Y)), V = ((X+1,Y); (X-1,Y); (X,Y+1); (X,Y-1)), vertex(V).

agent(a). start(a,(0,4)). goal(a,(7,4)).
agent(b). start(b,(2,2)). goal(b,(2,5)).
agent(c). start(c,(4,0)). goal(c,(4,5)).
