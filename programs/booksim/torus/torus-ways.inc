
.repeat i, n
.require min(neighbour(2 * i), neighbour(2 * i + 1)) >= 0, "for radix 2, use double-hypercube"
.header target[i] = coord(dest, i)
.const  here[i]   = coord(router, i)
.endr
.const  ring = inport / 2               ; the dimension that the packet came along
.reg    coin

; Branches by the shorter way round ring i, and by whether that crosses the link that
; wraps. A coin settles a tie.
.macro shorter_way goal, i, up, up_round, down, down_round
         CMP  goal[i], here[i]
         BLT  below
         CMP  goal[i], #here[i] + radix(i) / 2
         nearer_of i, up, down_round
below:   CMP  goal[i], #here[i] + radix(i) / 2 - radix(i)
         nearer_of i, up_round, down
.endm

.macro nearer_of i, upward, downward
         BGT  downward
.if radix(i) % 2 == 0
         BLT  upward
         RND  #2, coin
         CMP  coin, #0
         BEQ  downward
.endif
         B    upward
.endm

; Goes on round ring i in the same class, if the packet came along it.
.macro keep_going i
         CMP  ring, #i
         BNE  turning
         OUT  channel(inport ^ 1, inclass)
turning:
.endm

; A packet keeps one class all the way round a ring: class 1 if its goal's coordinate is
; below the one where it enters, and otherwise class 0. In each direction, one class
; never crosses the link that wraps, and the other never crosses the link opposite.
.macro enter_ring i
         shorter_way target, i, up, up_round, down, down_round
up:         OUT  channel(2 * i, 0)
up_round:   OUT  channel(2 * i, 1)
down:       OUT  channel(2 * i + 1, 1)
down_round: OUT  channel(2 * i + 1, 0)
.endm

; Ejects the packet, or branches to move[i] for the lowest dimension that differs.
.macro find_dimension
.repeat i, n
         CMP  target[i], here[i]
         BNE  move[i]
.endr
         OUT  local
.endm
