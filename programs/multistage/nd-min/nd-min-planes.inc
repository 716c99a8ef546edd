.include "nd-min-passes.inc"

; The plane of this pass: the bits of its dimension, and its cross links' port.
.header plane = 0
.header port  = 0
.reg    out

; Take the lowest dimension whose tag is not 0, or dimension 0 if there is none.
.macro pick_plane
.repeat i, n
        MOV  plane, #field(i)
        MOV  port, #cross(i)
        AND  tag, plane, bit
        CMP  bit, #0
        BNE  picked
.endr
        MOV  plane, #field(0)
        MOV  port, #cross(0)
picked:
.endm
