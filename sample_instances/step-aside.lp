% Title:      Step aside
% Shows:      Agent b starts on its goal, and still has to leave it to let a pass.
% Solve with: --encoding auto --conflicts swap
%
%   a . b . .
%   # # . # #

vertex((0..4,0)).
vertex((2,1)).

% Neighbouring cells are joined both ways.
edge((X,Y),V) :- vertex((X,Y)), V = ((X+1,Y); (X-1,Y); (X,Y+1); (X,Y-1)), vertex(V).

agent(a). start(a,(0,0)). goal(a,(4,0)).
agent(b). start(b,(2,0)). goal(b,(2,0)).
