% An addition to order-dc.lp or order-dc-weighted.lp.
% Takes horizon/1.
% Gives only the plans that can end by then.

% No agent starts before time 0, or ends after the horizon.
&diff { 0 - (A,U) } <= 0 :- start(A,U).
&diff { (A,U) - 0 } <= H :- goal(A,U), horizon(H).
