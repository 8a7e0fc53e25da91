% Title:      Corridor with a siding
% Shows:      Two agents swap ends. One must back into the siding, so no path-based plan exists and it takes a waypoint.
% Solve with: --encoding order-dc --conflicts swap --waypoints 1
%
%   a . . . b
%   # # . # #

vertex((0..4,0)).
vertex((2,1)).

% Neighbouring cells are joined both ways.
edge((X,Y),V) :- vertex((X,Y)), V = ((X+1,Y); (X-1,Y); (X,Y+1); (X,Y-1)), vertex(V).

agent(a). start(a,(0,0)). goal(a,(4,0)).
agent(b). start(b,(4,0)). goal(b,(0,0)).
