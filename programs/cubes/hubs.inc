; Nodes and hubs run one program, and differ only in their constants.
;
.include "fields.inc"

; A packet reaches a hub with its lower dimensions already right. So its XOR with the
; hub's first node starts with the coordinate that it wants, which is the port.
.const  is_hub = hub_dimension >= 0
.const  here   = packed(is_hub ? neighbour(0) : router, width)
.const  shift  = width * (n - 1 - hub_dimension)

        XOR  target, here, tag
        CMP  tag, #is_hub ? 0x7FFFFFFF : 0
        BGT  to_hub             ; never taken at a hub
        SHR  tag, shift, port   ; at the destination this is 0, the terminal's port
        OUT  port
to_hub: leave_by_leading_field
