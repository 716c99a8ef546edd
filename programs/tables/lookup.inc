; Routing tables in constant registers. An entry is a set of ports, with bit p for port p,
; and the empty set stands for the terminal. Table t is word[t][0], word[t][1] and so on,
; and its entry 0 is rightmost. An entry's width is a power of two, so that shifts find it.
; See Vaidya, Sivasubramaniam and Das, "LAPSES: a recipe for high performance adaptive
; router design".
.equ    scale    = clog2(2 * n)
.equ    width    = 1 << scale
.equ    per_word = 32 / width
.reg    ports, bit

; Sets `ports` to the entry at `index`. No instruction indexes the registers, so a tree of
; branches picks the word.
.macro  look_up t, entries, index
.equ    words = (entries + per_word - 1) / per_word
        pick_word t, words, index, 0, 1 << clog2(words), picked
picked: AND  index, #per_word - 1, bit
        SHL  bit, #scale, bit
        SHR  ports, bit, ports
        AND  ports, #(1 << width) - 1, ports
.endm

.macro  pick_word t, words, index, first, span, done
.if span == 1
        MOV  ports, word[t][first]
.if first < words - 1
        B    done
.endif
.elif first + span / 2 >= words
        pick_word t, words, index, first, span / 2, done
.else
        AND  index, #span / 2 * per_word, bit
        CMP  bit, #0
        BNE  upper
        pick_word t, words, index, first, span / 2, done
upper:  pick_word t, words, index, first + span / 2, span / 2, done
.endif
.endm

; Offers each of `ports` in one class, lowest first, and the lowest again in an escape class.
.macro  offer adaptive_class, escape_class
.repeat port, 2 * n
        AND  ports, #1 << port, bit
        CMP  bit, #0
        BEQ  absent
        ALT  channel(port, adaptive_class)
absent:
.endr
        SUB  #0, ports, bit
        AND  ports, bit, bit
        PLO  bit, bit
.if escape_class > 0
        ADD  bit, #channel(0, escape_class), bit
.endif
        OUT  bit
.endm
