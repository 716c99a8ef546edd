; A source route is a word for each router, whose bit p permits port p. The first word
; is in the lowest bits of route[0].
;
; A program sets `room`, the words that its header can hold, before it includes this.
; It also defines `next_word hop, packed`, which passes a hop's word on to `add_word`.
.extension adaptive

.equ    each      = min(32 / route_bits, 8)      ; words in a register
.equ    registers = (room + each - 1) / each
.equ    low_word  = pow(2, route_bits) - 1

.macro add_word hop, packed, word
.if hop % each == each - 1 || hop == room - 1
.header route[hop / each] = packed + (word << route_bits * (hop % each))
.else
        next_word hop + 1, packed + (word << route_bits * (hop % each))
.endif
.endm

; Takes the first word off the header, and offers each of its ports that works.
; With counts_hops, the packet moves up a class as it leaves.
.macro follow_route counts_hops = 0
.repeat i, registers
        next_word i * each, 0
.endr
.reg    permitted, ports, port, bit

        AND  route[0], #low_word, permitted
        SHR  route[0], #route_bits, route[0]
.repeat i, registers - 1
        AND  route[i + 1], #low_word, bit        ; a word moves down a register
        SHL  bit, #route_bits * (each - 1), bit
        XOR  route[i], bit, route[i]
        SHR  route[i + 1], #route_bits, route[i + 1]
.endr
        AND  permitted, #live, ports
        CMP  ports, #0
        BNE  offer
        MOV  ports, permitted                    ; all have failed, so it will be dropped
offer:  PLO  ports, port
        SHL  #1, port, bit
        XOR  ports, bit, ports
.if counts_hops
        ADD  port, #channel(0, min(inclass + 1, room - 1)), port
.endif
        CMP  ports, #0
        BEQ  last
        ALT  port
        B    offer
last:   OUT  port
.endm
