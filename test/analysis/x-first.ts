import { lines } from "../helpers.js";

/** X first on a 4×4 mesh, after some declarations and an opening. */
export const xFirst = (...opening) =>
  lines(
    ".topology mesh:k=4",
    ".extension adaptive",
    ".header dx = dest % k",
    ".header dy = dest / k",
    ...opening,
    "go: CMP dx, #router % k",
    "BGT east",
    "BLT west",
    "CMP dy, #router / k",
    "BGT north",
    "BLT south",
    "OUT local",
    "east: OUT 0",
    "west: OUT 1",
    "north: OUT 2",
    "south: OUT 3",
  );
