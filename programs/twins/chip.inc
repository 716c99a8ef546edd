; What a chip of a twin switch runs around the switch's own program.
;
; The chip at which a packet enters runs that program, with each OUT turned into a
; branch to twin_leave. If the channel chosen is on the other chip, it travels in the
; header, and every internal link is offered. The other chip only has to obey.
;
; The ports are cut into twin_groups equal ranges, and a packet crosses in a class that
; stands for its port's range and its own class, of which there are twin_own. So packets
; for different ranges never wait for each other inside a switch. On a fat tree, two
; ranges part those that go up from those that go down.
.equ    twin_groups = 1                         ; both are set when the two are linked
.equ    twin_own    = 1
.if twin_links > 1
.extension adaptive
.endif
.classes twin_groups * twin_own
.header twin_exit   = -1                        ; no channel, except while it crosses
.const  twin_inside = inport >= twin_ports
.reg    twin_chosen, twin_port, twin_work, twin_way

        CMP  twin_inside, #0
        BEQ  twin_route
        MOV  twin_chosen, twin_exit
        MOV  twin_exit, #-1
twin_out:
        OUT  twin_chosen

twin_leave:
        AND  twin_chosen, #0xFFF, twin_port
        SHR  #twin_away(0), twin_port, twin_work
.repeat i, (twin_ports - 1) / 32                ; a shift outside 0 to 31 gives 0
        SUB  twin_port, #32 * (i + 1), twin_way
        SHR  #twin_away(32 * (i + 1)), twin_way, twin_way
        XOR  twin_work, twin_way, twin_work
.endr
        AND  twin_work, #1, twin_work
        CMP  twin_work, #0
        BEQ  twin_out

        MOV  twin_exit, twin_chosen
        MOV  twin_way, #twin_ports
.if twin_own > 1
        AND  twin_chosen, #0xF000, twin_work
        CMP  twin_work, #twin_own << 12         ; ejection may name any class
        BGE  twin_range
        ADD  twin_way, twin_work, twin_way
twin_range:
.endif
.repeat i, twin_groups - 1
        CMP  twin_port, #((i + 1) * twin_ports + twin_groups - 1) / twin_groups
        BLT  twin_cross
        ADD  twin_way, #twin_own << 12, twin_way
.endr
twin_cross:
.repeat i, twin_links - 1
        ALT  twin_way
        ADD  twin_way, #1, twin_way
.endr
        OUT  twin_way

twin_route:                                     ; the switch's program replaces these lines
        MOV  twin_chosen, #0
        B    twin_leave
