/** Routers, packets and waits, for people. */
import type { HopRow } from "../../network/index.js";
import { bareCode } from "../../reports/index.js";
import { aligned, counted, omissionLines, upTo } from "../../support/index.js";
import type { PacketRow, BufferPosition } from "../views/packets.js";
import type { RouterView } from "../views/router.js";
import type { Explanation, WaitLink } from "../views/why.js";

const MOST_ROWS = 50;

export function routerLines({ router, buffers, outputs }: RouterView): string[] {
  const busy = buffers.filter(({ packets }) => packets.length > 0);
  const inputRows = busy.map(
    ({ port, peer, vc, class: vcClass, state, flits, depth, packets, next }) => [
      `  ${port}`,
      peer,
      ...[vc, vcClass].map(String),
      state,
      `${flits}/${depth}`,
      packets.join(", "),
      next
        .map(
          (each) =>
            `port ${each.port}, ${each.vc === undefined ? `class ${each.class}` : `VC ${each.vc}`}`,
        )
        .join("; or "),
    ],
  );
  const outputRows = outputs.map(({ port, peer, credits, holders }) => [
    `  ${port}`,
    peer,
    credits.join(" "),
    holders.map((packet) => packet ?? "-").join(" "),
  ]);
  const idle = buffers.length - busy.length;
  return [
    `Router ${router}`,
    ...(busy.length > 0
      ? aligned([
          ["  Input", "From", "VC", "Class", "State", "Flits", "Packets", "Next"],
          ...inputRows,
        ])
      : []),
    ...(idle > 0
      ? [`  ${busy.length > 0 ? "Its other" : "All its"} buffers are idle and empty.`]
      : []),
    ...aligned([["  Output", "To", "Credits, by VC", "Held by packet"], ...outputRows]),
  ];
}

const spotText = (at: BufferPosition | undefined, end = "destination"): string =>
  at
    ? `router ${at.router}, ${at.isCentral ? "central buffer" : `input ${at.inport}`}, VC ${at.vc}`
    : `its ${end}`;

export function packetLines(
  packets: readonly (PacketRow & { readonly at: BufferPosition | undefined })[],
): string[] {
  const rows = packets
    .slice(0, MOST_ROWS)
    .map(({ packet, source, destination, created, hops, at }) => [
      ...[packet, source, destination, created, hops].map(String),
      spotText(at),
    ]);
  if (rows.length === 0) return ["No packet is in the network."];
  const heading = ["Packet", "From", "To", "Created", "Hops", "Head at"];
  return [...aligned([heading, ...rows], upTo(5)), ...omissionLines(packets.length - MOST_ROWS)];
}

export function historyLines(hops: readonly HopRow[]): string[] {
  const rows = hops
    .slice(0, MOST_ROWS)
    .map((hop) => [
      ...[
        hop.cycle,
        hop.router,
        hop.input,
        hop.output,
        hop.class,
        hop.routed,
        hop.instructions,
      ].map(String),
      `${hop.file}:${hop.line}`,
    ]);
  const heading = [
    "Cycle",
    "Router",
    "Input",
    "Output",
    "Class",
    "Handler began",
    "Instructions",
    "Chosen by",
  ];
  if (rows.length === 0) return [];
  return [...aligned([heading, ...rows], upTo(7)), ...omissionLines(hops.length - MOST_ROWS)];
}

function waitText(link: WaitLink, other: number | undefined): string {
  switch (link.kind) {
    case "entry":
      return `waits for a buffer at its router, of which packet ${other} fills one`;
    case "behind":
      return `is behind packet ${other}`;
    case "handler":
      return `waits for the handler, which is at work on packet ${other}`;
    case "channel": {
      const wanted = link.candidates.map(
        (each) =>
          `port ${each.port}, class ${each.class} (${each.file}:${each.line}: ${bareCode(each.text)})`,
      );
      return `waits for ${wanted.join(", or ")}, where packet ${other} is in the way`;
    }
    case "routing":
      return "is being routed";
    case "memory":
      return link.waitsToReply
        ? `waits for its memory, which is full, and whose reply waits behind packet ${other}`
        : "waits for its memory, which is full";
    case "halted":
      return "is at a handler that has halted";
    case "tail":
      return "waits for its own tail, as packets are stored whole";
    case "credit":
      return "waits for a credit that is on its way back";
    case "crossing":
      return "has this buffer, and its head is on the way there";
    case "delivering":
      return "is being delivered";
    case "loading":
      return "waits for the handlers to be reprogrammed";
    case "held":
      return "waits for the network to be reconfigured";
    default:
      return "is free to move";
  }
}

export function whyLines({ links, cycleFrom }: Explanation): string[] {
  const lines = links.map((link, at) => {
    const other = (links.at(at + 1) ?? links.at(cycleFrom ?? links.length))?.packet;
    return `Packet ${link.packet} (${link.source} to ${link.destination}), at ${spotText(link.at, link.kind === "delivering" ? "destination" : "source")}, ${waitText(link, other)}.`;
  });
  const cycle = links.slice(cycleFrom ?? links.length).map(({ packet }) => packet);
  const ending = `That closes a cycle of ${counted(cycle.length, "packet")}, and none has another way out: a deadlock.`;
  return [
    ...lines.slice(0, MOST_ROWS),
    ...omissionLines(lines.length - MOST_ROWS),
    ...(cycle.length > 0 ? [ending] : []),
  ];
}
