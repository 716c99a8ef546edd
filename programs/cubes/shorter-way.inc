; Leave by the shorter way round a ring of `size` routers, and by `up` on a tie. The
; last CMP was of `target` with `here`, and found that they differ.
.macro  shorter_way target, here, size, up, down
         BLT  below
         CMP  target, #here + size / 2
         BGT  go_down
go_up:   OUT  up
below:   CMP  target, #here + size / 2 - size
         BLE  go_up
go_down: OUT  down
.endm
