% Title:      Rotation
% Shows:      Four agents fill a ring and can only move all at once, which swap allows and follow forbids.
% Solve with: --encoding order-dc --conflicts swap
%
% They turn one step clockwise (makespan 1), or three steps the other way.

vertex((0..1,0..1)).

% Neighbouring cells are joined both ways.
edge((X,Y),V) :- vertex((X,Y)), V = ((X+1,Y); (X-1,Y); (X,Y+1); (X,Y-1)), vertex(V).

agent(a). start(a,(0,0)). goal(a,(1,0)).
agent(b). start(b,(1,0)). goal(b,(1,1)).
agent(c). start(c,(1,1)). goal(c,(0,1)).
agent(d). start(d,(0,1)). goal(d,(0,0)).
