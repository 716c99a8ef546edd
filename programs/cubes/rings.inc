.classes 2

.include "shorter-way.inc"

.repeat i, n
.header target[i] = coord(dest, i)
.const  here[i]   = coord(router, i)
         CMP  target[i], here[i]
         BNE  move[i]
.endr
         OUT  local

.repeat i, n
.if radix(i) == 2
move[i]: OUT  2 * i + here[i]           ; two routers have one link between them
.else
.const  crossed = inclass == 1 && inport / 2 == i
.const  up      = channel(2 * i, crossed || here[i] == radix(i) - 1)
.const  down    = channel(2 * i + 1, crossed || here[i] == 0)
move[i]: shorter_way target[i], here[i], radix(i), up, down
.endif
.endr
