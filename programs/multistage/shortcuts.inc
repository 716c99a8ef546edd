
; The header is the destination. Its bits above this switch's level are the row of
; the spreading switch that leads to it, and the next bit is the port there.
.header address = dest
.const  sibling = row ^ 1
.reg    bits
.equ    UP       = 0
.equ    SHORTCUT = 1

; Route the packet, unless this switch's shortcut leads to its destination.
.macro all_but_shortcut
        CMP  #stage, #n - 1
        BLT  merge
        SHR  address, #level, bits
        AND  bits, #1, bits
        OUT  bits
merge:  SHR  address, #level + 1, bits
        CMP  bits, sibling
        BEQ  near
        OUT  UP
near:
.endm
