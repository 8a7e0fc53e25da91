% Title:      Dead end
% Shows:      Each agent could reach its goal alone, but with no room to pass each other no plan exists.
% Solve with: --encoding auto --conflicts swap
%
%   a . . b

vertex((0..3,0)).

% Neighbouring cells are joined both ways.
edge((X,Y),V) :- vertex((X,Y)), V = ((X+1,Y); (X-1,Y); (X,Y+1); (X,Y-1)), vertex(V).

agent(a). start(a,(0,0)). goal(a,(3,0)).
agent(b). start(b,(3,0)). goal(b,(0,0)).
