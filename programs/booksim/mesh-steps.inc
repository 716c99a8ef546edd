
.repeat i, n
.header target[i] = coord(dest, i)
.const  here[i]   = coord(router, i)
.endr
.const  exit = local

; Steps towards `goal` along dimension i, or goes on if that one is right.
.macro step goal, i, class
         CMP  goal[i], here[i]
         BEQ  next
         BLT  down
         OUT  channel(2 * i, class)
down:    OUT  channel(2 * i + 1, class)
next:
.endm

; Likewise, but puts the port in a register and branches to `then`.
.macro aim goal, i, into, then
         CMP  goal[i], here[i]
         BEQ  next
         MOV  into, #2 * i
         BGT  then
         MOV  into, #2 * i + 1
         B    then
next:
.endm
