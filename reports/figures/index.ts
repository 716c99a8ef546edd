/** Figures and pages. They have an index of their own, so that Plot is loaded only by what draws. */
export { latencyAxes, latencyFigure, markedLimit, roundedUp } from "./curves.js";
export { element, folded, gallery, markupTable, page, table } from "./page.js";
export { type Pair, Pen, addKey } from "./pen.js";
export { runPage, sweepFigures } from "./reports.js";
export type { Figure } from "./run-figures.js";
export { AXIS, Sheet } from "./sheet.js";
