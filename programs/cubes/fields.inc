; An address is packed into fields, with dimension 0 leftmost, so the leading one in the
; XOR of two addresses lies in the lowest dimension that differs. A field's width is a
; power of two, so that a shift can divide by it.
.equ    scale  = clog2(clog2(k))
.equ    width  = 1 << scale
.header target = packed(dest, width)
.reg    tag, port

; PLO counts from the left, from 1. With width - 1 spare bits before the first field, a
; place in dimension i divides to give port i + 1, and no bit gives 0, the terminal's.
.equ    span = (n + 1) * width - 1
.plo    left, min(span, 32)

.macro  leave_by_leading_field
        PLO  tag, port
.if span > 32                   ; the spare bits do not fit in the largest networks
        ADD  port, #span - 32, port
.endif
.if scale > 0
        SHR  port, #scale, port
.endif
        OUT  port
.endm
