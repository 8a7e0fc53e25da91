% A time-step encoding to finish.
% Takes  vertex/1, edge/2, agent/1, start/2,
%        goal/2 and horizon/1.
% Gives  move(A,U,V,T): A leaves U at time T-1
%        and is on V at time T.

step(1..H) :- horizon(H).

% In each step an agent takes one edge, or none.
{ move(A,U,V,T) : edge(U,V) } 1 :- agent(A), step(T).

% 1. Derive at(A,U,T): where is each agent, and when?
at(A,U,0) :- start(A,U).

% 2. An agent sets out from where it stands.

% 3. At the horizon, each agent is on its goal.

% 4. No two agents are on one vertex.

% 5. No edge is crossed both ways at once.

#show move/4.
