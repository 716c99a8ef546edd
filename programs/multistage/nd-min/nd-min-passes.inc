
; The tag has a 1 in each bit of the row that is still wrong. The program says how many
; classes there are, in PASSES. A packet's class is its pass, or the last class.
.classes PASSES
.header tag = row_of(src) ^ row_of(dest)
.const  straight = channel(parallel, inclass)
.const  again    = channel(parallel, min(inclass + 1, PASSES - 1))
.reg    bit

; At the last stage, deliver the packet or send it round again.
.macro end_pass
        CMP  #stage, #stages - 1
        BLT  inner
        CMP  tag, #0
        BNE  round
        OUT  memory
round:  OUT  again
inner:
.endm
