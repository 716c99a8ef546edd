; Follows a tag that never changes: it has a one for each dimension to cross.
;
; The input tells which have been crossed, so each input has two masks. A request
; takes the lowest one that is left, and a reply the highest, which retraces the
; request's path. The listing of Zagar and Brajak (Figure 3.1.4) lacks its loops'
; bounds, so this follows their prose.
;
; The program declares the header is_reply, and reply_class.
.header tag       = node(src) ^ node(dest)
.header to_memory = is_memory(dest)

.const  from_link = inport != processor_port && inport != memory_port
.const  above     = from_link ? routers - pow(2, inport) : routers - 1
.const  below     = from_link ? pow(2, inport - 1) - 1 : routers - 1
.reg    left, lowest, port

        CMP  is_reply, #0
        BNE  back
        AND  tag, above, left
        CMP  left, #0
        BEQ  arrived
        SUB  #0, left, lowest
        AND  left, lowest, lowest
        PLO  lowest, port
        ADD  port, #along(0), port
        OUT  port

back:   AND  tag, below, left
        CMP  left, #0
        BEQ  arrived
        PLO  left, port
        ADD  port, #channel(along(0), reply_class), port
        OUT  port

arrived:
        CMP  to_memory, #0
        BNE  memory
        OUT  processor_port
memory: OUT  memory_port
