.include "nd-min-passes.inc"

        end_pass
.repeat i, n
        AND  tag, #flips & field(i), bit
        CMP  bit, #0
        BNE  across[i]
.endr
        OUT  straight
.repeat i, n
across[i]:
        XOR  tag, bit, tag
        OUT  channel(cross(i), inclass)
.endr
