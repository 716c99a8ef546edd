
; UGAL's choice between the direct route and a detour. See Singh, "Load-balanced routing
; in interconnection networks".
.equ    BIAS = 2

.repeat i, n
.header waypoint[i] = 0
.endr
.reg    direct, detour, direct_busy, detour_busy, direct_cost, detour_cost

; Adds `busy` to `cost` if two coordinates differ, as that takes a hop.
.macro charge one, other, busy, cost
         CMP  one, other
         BEQ  same
         ADD  cost, busy, cost
same:
.endm

; Draws a waypoint that differs from this router only where the destination does.
.macro draw_waypoint
.repeat i, n
         MOV  waypoint[i], here[i]
         CMP  target[i], here[i]
         BEQ  drawn
         RND  #k, waypoint[i]
drawn:
.endr
.endm

; For each route, multiplies its hops by the credits in use on its first port, `direct`
; or `detour`. Branches to `directly` unless the direct route costs over BIAS more.
.macro weigh_routes directly
         OCC  direct, direct_busy
         OCC  detour, detour_busy
         MOV  direct_cost, #0
         MOV  detour_cost, #BIAS
.repeat i, n
         charge here[i], target[i], direct_busy, direct_cost
         charge here[i], waypoint[i], detour_busy, detour_cost
         charge waypoint[i], target[i], detour_busy, detour_cost
.endr
         CMP  direct_cost, detour_cost
         BLE  directly
.endm
