% Title:      Four rooms
% Shows:      Six agents change rooms through narrow doors, and the event order says who takes each door first.
% Solve with: --encoding order-dc --conflicts follow

% Four rooms of 4 by 4 cells, and a door in each wall between them.
vertex((X,Y)) :- X = 0..8, Y = 0..8, X != 4, Y != 4.
vertex((4,1)). vertex((4,7)). vertex((2,4)). vertex((6,4)).

% Neighbouring cells are joined both ways.
edge((X,Y),V) :- vertex((X,Y)), V = ((X+1,Y); (X-1,Y); (X,Y+1); (X,Y-1)), vertex(V).

agent(a). start(a,(0,0)). goal(a,(8,2)).
agent(b). start(b,(8,0)). goal(b,(0,2)).
agent(c). start(c,(1,2)). goal(c,(1,8)).
agent(d). start(d,(2,7)). goal(d,(3,0)).
agent(e). start(e,(8,8)). goal(e,(0,6)).
agent(f). start(f,(0,7)). goal(f,(7,3)).
