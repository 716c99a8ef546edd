
; The first router tosses a coin, and the class tells the later ones how it fell.
.reg    coin

         CMP  #neighbour(inport), #0
         BGE  onward
         RND  #2, coin
         CMP  coin, #0
         B    decided
onward:  CMP  #inclass, #0
decided: BNE  y_first
.repeat i, n
         step target, i, 0
.endr
         OUT  exit

y_first:
.repeat i, n
         step target, n - 1 - i, 1
.endr
         OUT  exit
