; The index of an economical table has a digit in base 3 for each dimension, with dimension 0
; rightmost: 0 if the destination is lower there than this router, 1 if level, 2 if higher.
.repeat i, n
.header target[i] = coord(dest, i)
.const  here[i]   = coord(router, i)
.endr
.reg    signs

.macro  find_signs
        MOV  signs, #0
.repeat i, n
        CMP  target[i], here[i]
        BLT  next
        ADD  signs, #pow(3, i), signs
        BEQ  next
        ADD  signs, #pow(3, i), signs
next:
.endr
.endm
