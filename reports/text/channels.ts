/** Every channel's use in a run, for people. */
import type { ChannelUse } from "../../network/index.js";
import { aligned, grouped, percent } from "../../support/index.js";

function endText(label: string, name: string | undefined, port: number | undefined): string {
  return (
    label + (name === undefined ? "" : ` (${name})`) + (port === undefined ? "" : `, port ${port}`)
  );
}

/** The busiest come first. */
export function channelLines(channels: readonly ChannelUse[]): string[] {
  const rows = channels
    .toSorted((a, b) => b.flits - a.flits)
    .map((channel) => [
      endText(channel.from, channel.fromName, channel.fromPort),
      endText(channel.to, channel.toName, channel.toPort),
      grouped(channel.flits),
      percent(channel.utilisation),
    ]);
  return aligned([["Channel from", "To", "Flits", "Busy"], ...rows], [2, 3]);
}
