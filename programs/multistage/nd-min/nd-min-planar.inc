.include "nd-min-planes.inc"

        end_pass
        CMP  #stage, #0
        BNE  follow
        pick_plane
follow: AND  plane, #flips, bit
        AND  tag, bit, bit
        CMP  bit, #0
        BNE  across
        OUT  straight
across: XOR  tag, bit, tag
        ADD  port, #channel(0, inclass), out
        OUT  out
