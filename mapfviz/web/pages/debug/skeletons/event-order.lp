% An order encoding to finish, for the setting follow.
% Takes  vertex/1, edge/2, agent/1, start/2 and goal/2.
% Gives  move(A,U,V), and resolve(A,B,U):
%        A leaves U before B arrives there.

% Guess the edges that each agent takes.
{ move(A,U,V) : edge(U,V) } :- agent(A).

% 1. They form a path from its start to its goal.

% 2. Where two paths share a vertex, derive
%    resolve/3 for exactly one of the two orders.

% 3. No event comes before itself. Call the arrival
%    of A at U (A,U), and use #edge or &diff.
#edge ((A,U),(A,V)) : move(A,U,V).

#show move/3.
#show resolve/3.
