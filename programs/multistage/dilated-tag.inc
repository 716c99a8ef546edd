.extension adaptive

; The header is a direction for each stage, in fields, and the port of the last stage.
.equ    width      = clog2(k)
.header directions = pack(dest / d, k)
.header exit       = dest % (k * d)
.reg    port, direction

; Deliver from the last stage. Elsewhere, set port to the first of this stage's direction.
.macro find_direction
        CMP  #stage, #n - 1
        BLT  onward
        OUT  exit
onward: SHR  directions, #(n - 1 - stage) * width, direction
        AND  direction, #(1 << width) - 1, direction
        SHL  direction, #clog2(d + 1) - 1, port
.repeat i, d - (1 << clog2(d + 1) - 1)          ; times d, where that is no power of two
        ADD  port, direction, port
.endr
.endm

; Offer the d ports from this one on.
.macro offer_all
.repeat i, d - 1
        ALT  port
        ADD  port, #1, port
.endr
        OUT  port
.endm
