% Bounds on the arrival times of the difference constraint encodings: the horizon, and late/2 of cost.lp.
% Takes  first_event(A,E), last_event(A,E), and horizon/1 or threshold/3 with late/2.

#defined horizon/1.
#defined threshold/3.
#defined late/2.

&diff { 0 - E } <= 0 :- first_event(A,E).
&diff { E - 0 } <= H :- last_event(A,E), horizon(H).
&diff { E - 0 } <= T :- last_event(A,E), threshold(A,T,_), not late(A,T).
