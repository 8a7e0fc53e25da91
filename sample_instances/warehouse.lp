% Title:      Warehouse
% Shows:      Thirty robots leave their stations on both sides and thread the aisles to their shelves.
% Solve with: --encoding auto --conflicts swap

% Four rows of three racks, each 5 cells long, with aisles 2 cells wide.
rack((X,Y))   :- X = (3..7; 10..14; 17..21), Y = (2; 5; 8; 11).
vertex((X,Y)) :- X = 0..24, Y = 0..14, not rack((X,Y)).

% Neighbouring cells are joined both ways.
edge((X,Y),V) :- vertex((X,Y)), V = ((X+1,Y); (X-1,Y); (X,Y+1); (X,Y-1)), vertex(V).

% Robots 1 to 15 start along the left wall, and 16 to 30 along the right wall.
agent(1..30).
start(R,(0,R-1))   :- R = 1..15.
start(R,(24,R-16)) :- R = 16..30.

% Each goes to a cell beside a rack.
goal(1,(10,1)).   goal(2,(10,12)).  goal(3,(5,3)).    goal(4,(14,1)).   goal(5,(17,1)).
goal(6,(5,12)).   goal(7,(5,1)).    goal(8,(3,12)).   goal(9,(3,3)).    goal(10,(21,3)).
goal(11,(10,9)).  goal(12,(3,9)).   goal(13,(7,12)).  goal(14,(12,9)).  goal(15,(5,9)).
goal(16,(12,12)). goal(17,(19,9)).  goal(18,(14,3)).  goal(19,(17,9)).  goal(20,(21,1)).
goal(21,(21,6)).  goal(22,(3,1)).   goal(23,(12,1)).  goal(24,(19,1)).  goal(25,(12,3)).
goal(26,(14,12)). goal(27,(14,9)).  goal(28,(19,12)). goal(29,(10,6)).  goal(30,(7,3)).
