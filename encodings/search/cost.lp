% The sum of costs, counted from below at given thresholds.
% Takes  threshold(A,T,W): if A's last arrival is after T, that costs W more than being after the threshold before;
%        next_threshold(A,S,T); and for each agent cutoff(A,T) or latest(A,T).
% Gives  late(A,T), whose total weight is minimised.

#defined cutoff/2.
#defined latest/2.
#defined active/1.

{ late(A,T) } :- threshold(A,T,_).
late(A,S)     :- late(A,T), next_threshold(A,S,T).

% An agent may be later than its cutoff. It then pays for that and drops out, so the optimum is a lower bound.
:- cutoff(A,T), not late(A,T), not active(A).
:- cutoff(A,T), late(A,T), active(A).

% This deadline is final.
:- latest(A,T), late(A,T).

#minimize { W,A,T : late(A,T), threshold(A,T,W) }.
