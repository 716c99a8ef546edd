export type { Breakpoint, Trigger } from "./breakpoints/breakpoints.js";
export { Location, fileCalled, labelsOf } from "./breakpoints/locations.js";
export { Debugger, type Direction, type Stop } from "./debugger.js";
export {
  Expression,
  NoAnswer,
  type Scope,
  namesIn,
  registerNamesIn,
  registerOf,
} from "./expressions.js";
export type { Moment } from "./moment.js";
export { type Position, type Work, finished } from "./position.js";
export { type Subject, loneHandler, network } from "./subject.js";
export { LoneTarget } from "./targets/lone.js";
export { NetworkTarget } from "./targets/network.js";
export { type PacketRow, type Spot, packetsIn } from "./views/packets.js";
export { type RouterView, routerView } from "./views/router.js";
export { type Explanation, type Link, why } from "./views/why.js";
export { type FlitRow, flitsIn } from "./views/flits.js";
