
.repeat i, n
.header target[i] = coord(router_of(dest), i)
.const  here[i]   = coord(router, i)
.endr
.header exit = port_of(dest)

; Steps towards `goal` along dimension i, or goes on if that one is right. On an edge,
; a packet with at least FAR routers to go takes the express link, unless FAR is 0.
.macro step goal, i, class
         CMP  goal[i], here[i]
         BEQ  next
         BLT  below
.if FAR > 0
.const  across = here[1 - i]
.const  reach  = across == 0 || across == k - 1 ? FAR : k
         CMP  goal[i], #here[i] + reach
         BGE  express
.endif
         OUT  channel(c + 2 * i, class)
below:
.if FAR > 0
         CMP  goal[i], #here[i] - reach
         BGT  down
express: OUT  channel(c + 2 * (1 - i) + (across == 0), class)
.endif
down:    OUT  channel(c + 2 * i + 1, class)
next:
.endm
