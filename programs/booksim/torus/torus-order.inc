.extension adaptive
.classes 2
.include "torus-ways.inc"

         find_dimension
.repeat i, n
move[i]: keep_going i
         enter_ring i
.endr
