% Title:      Long haul
% Shows:      Durations in the thousands cost difference constraints nothing, while time steps must count through them.
% Solve with: --encoding order-dc --conflicts safety=300
%
% Three trains share the single track between west and east. Durations are in seconds.

track(harbour,west,1200). track(mine,west,2100).
track(west,east,3600).
track(east,city,1500).    track(east,mill,900).    track(east,depot,2400).
track(farm,west,1800).

% Every track can be run both ways.
edge(U,V,D) :- track(U,V,D).
edge(V,U,D) :- track(U,V,D).
edge(U,V)   :- edge(U,V,_).
vertex(U)   :- edge(U,_).

agent(express). start(express,harbour). goal(express,city).
agent(ore).     start(ore,mine).        goal(ore,mill).
agent(grain).   start(grain,depot).     goal(grain,farm).
