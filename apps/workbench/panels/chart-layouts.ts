/** Where the two statecharts' states and labels go. */
import type { ChartLayout } from "./statechart.js";

export const HANDLER_LAYOUT: ChartLayout = {
  size: [376, 164],
  places: {
    "normal.idle": [100, 22],
    "normal.operating": [232, 22],
    "privileged.operating": [100, 104],
    "privileged.idle": [232, 104],
    halted: [342, 76],
  },
  arrows: {
    " FAILURE": [0, 0, -21],
    "normal.idle HEADER": [-6, 0, -5],
    "normal.operating OUT": [-6, 0, 6],
    "normal.idle CONTROL": [-10, 24, -13],
    "privileged.operating END_CONTROL": [-10, -36, 0],
    "privileged.operating RESUME": [0, 16, 13],
    "normal.operating MSG": [0, 13, 0],
    "normal.operating CHECK": [0, 8, -10],
    "privileged.idle CONTROL": [0, 6, -6],
    "privileged.idle CHECK": [0, -10, -10],
    "privileged.operating CHECK": [38, -4, -4],
    "halted CONTROL": [-52, 62, -4],
  },
};

export const FLOW_LAYOUT: ChartLayout = {
  size: [190, 164],
  places: { idle: [40, 22], routing: [140, 22], awaitingOutput: [140, 104], forwarding: [40, 68] },
  arrows: {
    "idle HEAD": [0, -4, -6],
    "routing ROUTED": [0, 22, 0],
    "awaitingOutput GRANTED": [0, -26, 10],
    "forwarding TAIL": [0, -13, 0],
  },
};
