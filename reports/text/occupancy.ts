/** What a run's buffers held, as rows of its report. */
import type { Occupancy } from "../../network/index.js";

const amount = (mean: number): string =>
  mean >= 1 || mean === 0 ? mean.toFixed(2) : mean.toPrecision(2);

export function occupancyRows(occupancy: Occupancy): string[][] {
  const { flits, packets, flitsBeyondFirst, packetsBeyondFirst, byRouter } = occupancy;
  const most = byRouter.flits.reduce((a, b) => Math.max(a, b));
  const rows = [
    ["Buffers", `${amount(flits)} flits of ${amount(packets)} packets on average`],
    [
      "",
      `${amount(flitsBeyondFirst)} flits of ${amount(packetsBeyondFirst)} packets beyond each buffer's first flit`,
    ],
  ];
  const fullest = `router ${byRouter.flits.indexOf(most)} holds most, with ${amount(most)} flits; --json has each router`;
  return most > 0 ? [...rows, ["", fullest]] : rows;
}
