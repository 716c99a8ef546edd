/** Stages run from left to right and rows downwards, with senders on the left and receivers on the right. */
import type { RouterPort } from "../graph.js";
import type { Layout, Placement } from "../layouts.js";
import type { Frame } from "./frame.js";

/** Between a switch's lines; between switches; from a router to a terminal that is level with it. */
export const [LINE_PITCH, BOX_GAP, LEAD] = [0.38, 0.24, 0.85];
const BUNDLED_PITCH = 0.2;
const NODE_PITCH = 0.65;
export const LEAST_STAGE_PITCH = 1.7;

function placement(frame: Frame, stagePitch: number, rowPitch: number): Placement {
  return (router) => [stagePitch * frame.stageOf(router), -rowPitch * frame.rowOf(router)];
}

/**
 * Boxes with `k` lines a side. Each terminal is level with the line of its own number, so a
 * permutation before stage 0 is seen, and is given as much room as the others.
 */
export function switchLayout(
  frame: Frame,
  k: number,
  portOf: (stage: number, line: number) => RouterPort,
  isEntryPermuted = false,
): Layout {
  const boxHeight = k * LINE_PITCH;
  const rowPitch = boxHeight + BOX_GAP;
  const stagePitch = Math.max(
    LEAST_STAGE_PITCH,
    (frame.rows * rowPitch) / Math.min(frame.stages, 3),
  );
  const router = placement(frame, stagePitch, rowPitch);
  return {
    router,
    boxHeight,
    terminal(terminal, end) {
      const [box, port] = portOf(end === "source" ? 0 : frame.stages - 1, terminal);
      const [x, y] = router(box);
      const aside = end === "sink" ? LEAD : isEntryPermuted ? -stagePitch : -LEAD;
      return [x + aside, y + LINE_PITCH * ((k - 1) / 2 - port)];
    },
  };
}

/** Boxes with `k` bundles of `d` lines a side. A terminal has `d` lines, which fan out as far as a stage's do. */
export function bundleLayout(frame: Frame, k: number, d: number): Layout {
  const boxHeight = k * Math.max(LINE_PITCH, d * BUNDLED_PITCH);
  const rowPitch = boxHeight + BOX_GAP;
  const stagePitch = Math.max(LEAST_STAGE_PITCH, (frame.rows * rowPitch) / 2.5);
  const lead = d === 1 ? LEAD : Math.max(LEAST_STAGE_PITCH, (d * rowPitch) / 2);
  return {
    router: placement(frame, stagePitch, rowPitch),
    boxHeight,
    terminal: (terminal, end) => [
      end === "source" ? -stagePitch : stagePitch * (frame.stages - 1) + lead,
      (rowPitch * ((k - 1) / 2 - terminal)) / k,
    ],
  };
}

/** Stages are far enough apart for a straight line from the top row to the bottom to clear other routers. */
export function columnLayout(frame: Frame): Layout {
  const stagePitch = Math.max(LEAST_STAGE_PITCH, 0.45 * frame.rows * NODE_PITCH);
  return {
    router: placement(frame, stagePitch, NODE_PITCH),
    terminal: (terminal, end) => [
      end === "source" ? -LEAD : stagePitch * (frame.stages - 1) + LEAD,
      -NODE_PITCH * terminal,
    ],
    bow: () => 0,
  };
}
