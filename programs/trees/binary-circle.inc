; The tree's routers, in order from left to right, are spread round a circle of 2^32
; steps. A subtraction then wraps round just as the levels do. The circle is cut where
; signed numbers wrap, from `highest` to `lowest`.
.equ    circle  = 1 << 32
.equ    lowest  = -circle / 2
.equ    highest = circle / 2 - 1
.header target  = (inorder_of(dest) + 1) << (32 - n)
.const  here    = (inorder_of(router) + 1) << (32 - n)
.const  span    = circle >> (level + 1)         ; half the arc of this router's subtree

; Turn the circle until this router is at `own`. The target is then at `place`.
.macro turn_circle own, place
          SUB  target, #(here - own) % circle, place
.endm
