% Title:      Durations and safety periods
% Shows:      Agent a may enter y only once b is far enough away, and the conflict setting says how far that is.
% Solve with: --encoding order-dc --conflicts safety=2 --objective makespan
%
% The least makespan is 3 under swap, edge-follow and safety=2, 4 under follow, and 6 under safety=5.

vertex(x). vertex(y). vertex(z).

% edge(From,To,Duration). The way from x to y is quicker than the way back.
edge(x,y,2).
edge(y,x,3).
edge(z,y,1).

edge(U,V) :- edge(U,V,_).

agent(a). start(a,z). goal(a,y).
agent(b). start(b,y). goal(b,x).
