% Prefers short paths, for when the first model wanders.
% Takes  move/3 and edge/3.

#minimize { D,A,U,V : move(A,U,V), edge(U,V,D) }.
