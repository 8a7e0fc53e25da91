% Durations and safety periods.
% Takes  edge(U,V,D), or edge(U,V) for a duration of 1, and
%        conflicts(swap), conflicts(edge_follow), conflicts(follow) or conflicts(safety(P)); swap if none is given.
% Gives  edge/2, duration(U,V,D), and period(U,V,P): U stays closed to others for P units after a departure for V.

#defined conflicts/1.
#defined edge/3.

% A file may state an edge in either form.
edge(U,V)       :- edge(U,V,_).
duration(U,V,D) :- edge(U,V,D).
duration(U,V,1) :- edge(U,V), not edge(U,V,_).

% The paper's sigma. Where it is 0, nothing is closed.
period(U,V,D)   :- duration(U,V,D), conflicts(follow).
period(U,V,D-1) :- duration(U,V,D), conflicts(edge_follow).
period(U,V,P)   :- edge(U,V), conflicts(safety(P)).
period(U,V,0)   :- edge(U,V), not conflicts(follow), not conflicts(edge_follow), not conflicts(safety(_)).
