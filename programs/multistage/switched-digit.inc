
; The header is the destination. Each input is loaded with the place of the bits that
; it looks at, and with the first of the outputs among which they choose.
.header target = dest
.const  place  = shift
.const  digit  = mask
.const  first  = base
.reg    port

.macro follow_loaded_digit
        SHR  target, place, port
        AND  port, digit, port
        ADD  port, first, port
        OUT  port
.endm
