% Title:      The paper's example
% Shows:      Two agents cross the same two cells in opposite directions, so one of them has to go first.
% Solve with: --encoding order-dc --conflicts follow
%
% There are two event orders: a goes first (makespan 6), or b does (makespan 7).

vertex((0,0)). vertex((1,0)).
vertex((0,1)). vertex((1,1)).
vertex((0,2)). vertex((1,2)).
               vertex((1,3)).

% Each line is one two-way edge. (0,0) and (1,0) are not joined, and neither are (0,2) and (1,2).
edge((0,0),(0,1)). edge((0,1),(0,0)).
edge((0,1),(0,2)). edge((0,2),(0,1)).
edge((0,1),(1,1)). edge((1,1),(0,1)).
edge((1,0),(1,1)). edge((1,1),(1,0)).
edge((1,1),(1,2)). edge((1,2),(1,1)).
edge((1,2),(1,3)). edge((1,3),(1,2)).

agent(a). start(a,(0,2)). goal(a,(1,3)).
agent(b). start(b,(1,0)). goal(b,(0,0)).
