% The conflict setting, for edges of duration 1.
% Takes  conflicts(swap), conflicts(edge_follow), conflicts(follow) or conflicts(safety(P)); swap if none is given.
% Gives  gap(G): a vertex stays closed to others for G steps after an agent was last on it.

#defined conflicts/1.

gap(1) :- conflicts(follow).
gap(P) :- conflicts(safety(P)).
gap(0) :- not conflicts(follow), not conflicts(safety(_)).
