
.repeat i, n
.header target[i] = coord(router_of(dest), i)
.const  here[i]   = coord(router, i)
.endr
.header exit = port_of(dest)
.reg    port

; Hops to the goal's coordinate in dimension i, or goes on if that one is right. A
; dimension's ports leave out this router, so those to higher ones are one lower.
.macro step goal, i, class
         CMP  goal[i], here[i]
         BEQ  next
         BLT  below
         ADD  goal[i], #channel(c + (k - 1) * i - 1, class), port
         OUT  port
below:   ADD  goal[i], #channel(c + (k - 1) * i, class), port
         OUT  port
next:
.endm

; Likewise, but puts the port in a register and branches to `then`.
.macro aim goal, i, into, then
         CMP  goal[i], here[i]
         BEQ  next
         ADD  goal[i], #c + (k - 1) * i, into
         BLT  then
         SUB  into, #1, into
         B    then
next:
.endm

; Hops in dimension order, or goes on if this router is the goal.
.macro toward goal, class
.repeat i, n
         step goal, i, class
.endr
.endm
