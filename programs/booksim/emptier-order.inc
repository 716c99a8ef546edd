
; The first router compares the ports that the two orders would take, and tosses a coin
; on a tie. The class tells the later ones which order it chose.
.reg    x_port, y_port, x_busy, y_busy, coin

         CMP  #neighbour(inport), #0
         BLT  choose
         CMP  #inclass, #0
         BNE  y_first
.repeat i, n
         step target, i, 0
.endr
         OUT  exit

y_first:
.repeat i, n
         step target, n - 1 - i, 1
.endr
         OUT  exit

choose:
.repeat i, n
         aim  target, i, x_port, have_x
.endr
         OUT  exit
have_x:  MOV  y_port, x_port
.repeat i, n - 1
         aim  target, n - 1 - i, y_port, have_y
.endr
have_y:  OCC  x_port, x_busy
         OCC  y_port, y_busy
         CMP  x_busy, y_busy
         BLT  take_x
         BGT  take_y
         RND  #2, coin
         CMP  coin, #0
         BEQ  take_y
take_x:  OUT  x_port
take_y:  ADD  y_port, #channel(0, 1), y_port
         OUT  y_port
