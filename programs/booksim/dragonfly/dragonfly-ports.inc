
.header to_group    = router_of(dest) / group_size
.header to_position = router_of(dest) % group_size
.reg    link, gate, port

; The port to the router at `place` in this group. The last CMP was of `place` with this
; router's position, and found that they differ. The ports leave out this router.
.macro  port_within place, into
         ADD  place, #k, into
         BLT  done
         SUB  into, #1, into
done:
.endm

; The number, in this group, of the link to the destination's. The last CMP was of the
; two groups, and found that they differ.
.macro  link_to_group
         MOV  link, to_group
         BLT  done
         SUB  link, #1, link
done:
.endm

; Divides a link's number by k: `gate` is the router that has it, and the remainder
; stays in the register.
.macro  find_gate number
.if (k & (k - 1)) == 0
         SHR  number, #clog2(k), gate
         AND  number, #k - 1, number
.else
         MOV  gate, #0
.repeat round, clog2(group_size)
.equ    bit = 1 << (clog2(group_size) - 1 - round)
         CMP  number, #k * bit
         BLT  next
         SUB  number, #k * bit, number
         ADD  gate, #bit, gate
next:
.endr
.endif
.endm

; Sends the packet by its shortest way: in class `before` until the global link, and in
; class `after` on it. In the destination's group, it goes on in class `inside`.
.macro  go_directly before, after, inside
         CMP  to_group, #group
         BEQ  home
         link_to_group
         find_gate link
         CMP  gate, #position
         BEQ  cross
         port_within gate, port
.if before > 0
         ADD  port, #channel(0, before), port
.endif
         OUT  port
cross:   ADD  link, #channel(first_global, after), port
         OUT  port
home:    CMP  to_position, #position
         BEQ  arrived
         port_within to_position, port
         ADD  port, #channel(0, inside), port
         OUT  port
arrived: OUT  exit
.endm
