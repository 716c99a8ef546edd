
; The header is the destination, with each radix-k digit in a field of its own.
.equ    width  = clog2(k)
.header digits = pack(dest, k)
.reg    port

; Leave by the port whose number is this digit of the destination.
.macro follow_digit place
        SHR  digits, #place * width, port
        AND  port, #(1 << width) - 1, port
        OUT  port
.endm
