; The mesh is cut into blocks whose side is the square root of its own, rounded up to a power
; of two. Table 0 has an entry for each block, and table 1 for each place in this router's.
.include "lookup.inc"
.include "nearer.inc"
.require n == 2, "this program is for two dimensions"
.repeat i, 2
.equ    length[i]   = radix(min(i, n - 1))
.equ    side[i]     = 1 << (clog2(length[i]) + 1) / 2
.equ    count[0][i] = (length[i] + side[i] - 1) / side[i]
.equ    count[1][i] = side[i]
.endr
.equ    blocks = count[0][0] * count[0][1]
.equ    places = side[0] * side[1]
.equ    fits   = n == 2 && blocks + places <= 216 * per_word
.require fits, "these tables need more than a handler's registers; use mesh-economical"

.macro  route_by_blocks adaptive, escape_outside, escape_inside
.if fits
.header block  = coord(dest, 0) / side[0] + coord(dest, 1) / side[1] * count[0][0]
.header within = coord(dest, 0) % side[0] + coord(dest, 1) % side[1] * side[0]
.repeat i, 2
.const  own[0][i] = coord(router, i) / side[i]
.const  own[1][i] = coord(router, i) % side[i]
.endr
.repeat t, 2
.repeat j, count[t][0] * count[t][1]
.equ    place[t][j][0] = j % count[t][0]
.equ    place[t][j][1] = j / count[t][0]
.endr
        fill t, count[t][0] * count[t][1]
.endr
        look_up 0, blocks, block
        CMP  ports, #0
        BEQ  inside
        offer adaptive, escape_outside
inside: look_up 1, places, within
        CMP  ports, #0
        BEQ  arrived
        offer adaptive, escape_inside
.endif
arrived: OUT local
.endm
