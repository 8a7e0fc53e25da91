% The sum of costs, counted from below at given thresholds.
% Takes  threshold(A,T,W): if A's last arrival is after T, that costs W more than the threshold before did;
%        next_threshold(A,S,T); and cutoff(A,T): the corridor holds all routes of A that end by T, and not more.
% Gives  late(A,T), whose total weight is minimised.

#defined cutoff/2.
#defined next_threshold/3.
#defined active/1.

{ late(A,T) } :- threshold(A,T,_).
late(A,S)     :- late(A,T), next_threshold(A,S,T).

% An agent that needs longer than its cutoff pays for that and drops out, so the optimum is a lower bound.
:- cutoff(A,T), not late(A,T), not active(A).
:- cutoff(A,T), late(A,T), active(A).

#minimize { W,A,T : late(A,T), threshold(A,T,W) }.
