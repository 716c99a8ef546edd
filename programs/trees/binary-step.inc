; One step in a binary tree that is numbered in order, from left to right. The subtree
; of the router at `own` holds the places less than `span` away on either side. Deliver
; or go down if `place` is one of them, and otherwise branch to one of the two labels.
.macro tree_step place, own, span, outside_left, outside_right
          CMP  place, own
          BLT  before
          BGT  after
          OUT  local
before:   CMP  place, #own - span
          BLE  outside_left
          OUT  left
after:    CMP  place, #own + span - 1
          BGT  outside_right
          OUT  right
.endm
