% No swap conflict. A gap of 1 or more rules it out too; this is for when agents may follow closely.
% Takes  move/3 and resolve/3.

% Two agents cross one edge in opposite directions, and each is first at the end that it comes from.
:- move(A,U,V), move(B,V,U), A < B, resolve(A,B,U), resolve(B,A,V).
