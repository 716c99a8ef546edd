.include "nd-min-planes.inc"

; A packet that has used up its detours is dropped at the next fault, so none circles for ever.
.header forced  = 0
.header detours = 2 * n + 1
.const  working = stage < stages - 2 ? live : -1     ; no detour can avoid the last stage
.reg    wanted, test

; With AVOIDS_BUSY, a packet may also take one detour round a link that is only busy.
.if AVOIDS_BUSY
.extension adaptive
.header spare = 1
.endif

; Branch unless this packet may do that here.
.macro unless_spare otherwise
        CMP  #stage, #stages - 2
        BGE  otherwise
        CMP  spare, #0
        BEQ  otherwise
.endm

        end_pass
        CMP  #stage, #0
        BNE  follow
        AND  tag, plane, bit                ; a plane is kept until its tag is 0
        CMP  bit, #0
        BNE  follow
        pick_plane

; Find this stage's cross link: the plane's, or else the lowest dimension's.
follow: AND  plane, #flips, bit
        AND  tag, bit, wanted
        MOV  out, port
        CMP  bit, #0
        BNE  choose
        MOV  bit, #flips & field(first_cross)
        MOV  out, #cross(first_cross)

choose: CMP  forced, #0
        BEQ  unforced
        MOV  forced, #0
        B    check
unforced:
        CMP  wanted, #0
        BNE  crossing
        CMP  #working >> parallel & 1, #0
        BEQ  sidestep
.if AVOIDS_BUSY
        unless_spare ahead
        ALT  straight
        MOV  spare, #0
        MOV  forced, #1
        B    across
.else
        OUT  straight
.endif
sidestep:
        CMP  detours, #0
        BEQ  ahead
        SUB  detours, #1, detours
        MOV  forced, #1
        B    across

crossing:
.if AVOIDS_BUSY
        SHR  working, out, test
        AND  test, #1, test
        CMP  test, #0
        BEQ  check
        unless_spare across
        XOR  tag, bit, tag
        ADD  out, #channel(0, inclass), out
        ALT  out
        XOR  tag, bit, tag
        MOV  spare, #0
        MOV  forced, #1
        OUT  straight
.endif
check:  SHR  working, out, test
        AND  test, #1, test
        CMP  test, #0
        BNE  across
        CMP  detours, #0
        BEQ  across
        SUB  detours, #1, detours
        MOV  forced, #1
ahead:  OUT  straight

across: XOR  tag, bit, tag
        ADD  out, #channel(0, inclass), out
        OUT  out
