
; The routing tag is dest - src, as a sign and a magnitude.
.header sign      = dest < src
.header magnitude = abs(dest - src)
.reg    port

; Go straight if this bit of the magnitude is 0, and otherwise the way of the sign.
; Port 0 is straight, 1 is plus and 2 is minus. The last stage finds a 0 beyond the
; magnitude's end, and its port 0 is the terminal's.
.macro follow_bit place
        SHR  magnitude, #place, port
        AND  port, #1, port
        SHL  port, sign, port
        OUT  port
.endm
