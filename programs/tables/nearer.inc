; Fills table t with the ports that lead nearer. In dimension i, its entry j stands for
; place[t][j][i], and this router is at own[t][i].
.macro  fill t, entries
.repeat w, (entries + per_word - 1) / per_word
        fill_word t, w, min(per_word, entries - w * per_word) * n, 0
.endr
.endm

; Each step adds the two ports of one dimension of one entry to `bits`.
.macro  fill_word t, w, steps, bits
.if steps == 0
.const  word[t][w] = bits
.else
.equ    slot  = (steps - 1) / n
.equ    axis  = (steps - 1) % n
.equ    there = place[t][w * per_word + slot][axis]
.equ    up    = 1 << (slot * width + 2 * axis)
        fill_word t, w, steps - 1, bits + (there > own[t][axis] ? up : there < own[t][axis] ? 2 * up : 0)
.endif
.endm
