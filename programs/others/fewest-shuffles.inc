
; With r shuffles to go, the router's low n - r bits will become the destination's high
; n - r bits. They must already agree, but for the lowest, which an exchange can flip.
.repeat r, n
.header high[r] = dest >> r
.const  low[r]  = router % (1 << (n - r))
.endr

; Branch to to_go[r] for the least such r, or fall through if it is n - 1.
.macro count_shuffles
.repeat r, n - 1
          CMP  high[r + 1], #low[r] >> 1
          BEQ  to_go[r]
.endr
.endm
