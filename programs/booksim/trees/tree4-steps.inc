.extension adaptive

; The port down on each level. On level 0, it is the first of two.
.header down[0] = dest / 16 * 2
.header down[1] = dest / 4 % 4
.header down[2] = dest % 4
.header leaf    = dest / 4
.reg    port

; Goes down if the destination is below this router, and otherwise goes on.
.macro  descend
        CMP  #level, #1
        BEQ  middle
        BGT  lowest
        RND  #2, port
        ADD  port, down[0], port
        OUT  port
middle: CMP  down[0], #position / 2 * 2
        BNE  climb
        OUT  down[1]
lowest: CMP  leaf, #position
        BNE  climb
        OUT  down[2]
climb:
.endm
