/** A verification's result, as an explanation. */
import type { Behaviour, CycleStep, DeliveryFailure, Move } from "../../../analysis/index.js";
import { type VerifyResult, codeOf, verdictOf } from "../../../experiments/index.js";
import { aligned, counted, grouped, toDigits } from "../../../support/index.js";
import { asTyped } from "../words.js";
import { headerText, failuresText } from "./faults.js";

const MOST_ROWS = 64;
const figure = (value: number): string => String(toDigits(value, 4));
const shortened = (items: readonly (string | number)[], most: number): string =>
  items.slice(0, most).join(", ") + (items.length > most ? ", ..." : "");

function deliveryText({ undelivered, pairs: count, undecided, forms }: VerifyResult): string {
  if (undelivered === null) return "undecided";
  const pairs = `${grouped(count)} pairs of terminals`;
  return undelivered === 0
    ? `proven for all ${pairs}${forms ? `, in each of ${forms.count} forms` : ""}`
    : `fails for ${undecided ? "at least " : ""}${grouped(undelivered)} of the ${pairs}${forms ? `, in form ${forms.tried} of ${forms.count}` : ""}`;
}

function deadlockText({ deadlockFree, method, cycle, witness, undelivered }: VerifyResult): string {
  if (cycle)
    return `${witness ? "possible" : "not ruled out"}: there is a cycle of ${counted(cycle.length, "channel")}`;
  if (!deadlockFree) return undelivered ? "undecided until every packet is delivered" : "undecided";
  if (method === "no waiting")
    return "impossible: a packet that finds no room is dropped, so none waits for another";
  return `proven impossible: ${method === "escape channels" ? "the escape channels meet Duato's condition" : "the channels' dependencies have no cycle"}`;
}

function triedText({ flows, priorities }: NonNullable<VerifyResult["tried"]>): string {
  const counts = [
    flows && counted(flows, "flow"),
    priorities && counted(priorities, "priority", "priorities"),
  ];
  return `tried with the traffic's ${counts.filter(Boolean).join(" and ")}; for others, give --traffic that has them`;
}

function repliesText(
  { sharesVcs, failing }: NonNullable<VerifyResult["replies"]>,
  classes: number,
): string {
  const where = sharesVcs
    ? `share the requests' virtual channels${classes > 1 ? ", unless the program gives them a class" : ""}`
    : "have virtual channels of their own";
  return failing && failing !== "both" ? `${where}; the findings here are of ${failing}` : where;
}

function figureRows(result: VerifyResult): string[][] {
  const { cost, throughput, workload, meanHops, meanDistance, detour } = result;
  if (!cost) return [];
  const kind = result.adaptive ? "adaptive" : result.deterministic ? "deterministic" : "oblivious";
  const rows = [];
  if (meanHops !== null && meanDistance !== null && !result.undelivered) {
    rows.push([
      "Routes",
      `${kind}, ${detour ? "not minimal" : "minimal"}; ${counted(result.classes, "class", "classes")}`,
    ]);
    rows.push([
      "Hops",
      `${figure(meanHops)} on average and ${result.maxHops} at most; shortest paths have ${figure(meanDistance)} and ${result.diameter}`,
    ]);
  }
  if (cost.meanInstructions !== null)
    rows.push([
      "Instructions",
      `${figure(cost.meanInstructions)} per router on average and ${cost.worstInstructions} at most`,
    ]);
  rows.push([
    "Size",
    `${counted(cost.words, "word")}, ${counted(cost.registers, "register")}, ${counted(cost.headerBits, "header bit")}`,
  ]);
  if (throughput) {
    const { bound, channelBound, handlerBound, busiestChannel, busiestHandler } = throughput;
    const timing =
      workload.routingDelay === "firmware"
        ? `${workload.packetFlits}-flit packets at ${figure(workload.ipc)} instruction${workload.ipc === 1 ? "" : "s"} per cycle`
        : "a fixed routing delay";
    rows.push([
      "Throughput",
      `${result.adaptive ? "about" : "at most"} ${figure(bound)} flits/terminal/cycle of ${workload.traffic} traffic, with ${timing}`,
    ]);
    if (result.adaptive)
      rows.push(["", "if each hop's candidates share its load evenly; selection can do better"]);
    rows.push([
      "",
      `channels allow ${figure(channelBound)}; the busiest leaves router ${busiestChannel.router} by port ${busiestChannel.port}`,
    ]);
    if (throughput.busBound !== undefined)
      rows.push([
        "",
        `buses allow ${figure(throughput.busBound)}; the busiest is router ${throughput.busiestBus?.router}`,
      ]);
    if (busiestHandler && handlerBound !== null)
      rows.push([
        "",
        `handlers allow ${figure(handlerBound)}; the busiest is at input ${busiestHandler.port} of router ${busiestHandler.router}`,
      ]);
  }
  const unused = (lineRan: boolean, how: string): string[] => {
    const words = cost.neverRan.filter((word) => word.lineRan === lineRan);
    const places = [...new Set(words.map(({ file, line }) => `${file}:${line}`))];
    return words.length > 0
      ? [`${counted(words.length, "instruction")}, ${how} ${shortened(places, 6)}`]
      : [];
  };
  for (const [at, text] of [
    ...unused(false, "at"),
    ...unused(true, "in some copies only of"),
  ].entries())
    rows.push([at === 0 ? "Never ran" : "", text]);
  return rows;
}

function moveTable(moves: readonly (Move & Partial<CycleStep>)[]): string[] {
  const rows = moves
    .slice(0, MOST_ROWS)
    .map(({ router, next, port, class: vcClass, packet, file, line, text }) => [
      `  ${router} -> ${next}`,
      String(port),
      String(vcClass),
      ...(packet
        ? [`${packet.reply ? "reply " : ""}${packet.source} to ${packet.destination}`]
        : []),
      `${file}:${line}`,
      codeOf(text),
    ]);
  const more =
    moves.length > MOST_ROWS
      ? [`  ... and ${grouped(moves.length - MOST_ROWS)} more; --json has them all`]
      : [];
  return moves.length === 0
    ? []
    : [
        ...aligned(
          [
            ["  Channel", "Port", "Class", ...(moves[0].packet ? ["Packet"] : []), "Chosen by"],
            ...rows,
          ],
          [1, 2],
        ),
        ...more,
      ];
}

export const DELIVERY_REMEDIES: Readonly<Record<string, string>> = {
  "wrong terminal":
    "Check that the header holds the whole address, and that every part of it is compared before delivery.",
  "dead end":
    "Offer another way with ALT, or test the mask live; or let flitwork synth write firmware that goes round.",
  loop: "Make every hop go nearer, or count detours in the header and allow only a few.",
};

function failureLines({
  source,
  destination,
  path,
  router,
  inport,
  kind,
  message,
  file,
  line,
  text,
  header,
  given,
}: DeliveryFailure): string[] {
  return [
    `A packet from terminal ${source} to terminal ${destination} goes wrong at router ${router}, input ${inport}${path.length > 0 ? ", by this way:" : ":"}`,
    ...moveTable(path),
    `${file}:${line}: ${kind}: ${message}`,
    `${String(line).padStart(5)} | ${text}`,
    ...[headerText(header) && `header: ${headerText(header)}`, shortened(given, 8)]
      .filter(Boolean)
      .map((fact) => `        ${fact}`),
    ...(DELIVERY_REMEDIES[kind] ? [DELIVERY_REMEDIES[kind]] : []),
  ];
}

export function remediesFor(
  cycle: readonly CycleStep[],
  { method, missingEscape, safeTwin, replies, twins }: VerifyResult,
): string[] {
  if (replies?.failing === "both")
    return [
      "A request waits for its terminal to send a reply. Give replies virtual channels, or a class, of their own.",
    ];
  if (safeTwin) return [`For the same network with classes that prevent this, use ${safeTwin}.`];
  if (twins && cycle.some(({ router, next }) => router >> 1 === next >> 1))
    return [
      "The cycle crosses between the chips of a switch, which are routers 2s and 2s + 1. Give other ports, or raise",
      "--twin-classes: 2 is enough on a fat tree, and one for each port is enough wherever whole switches are safe.",
    ];
  if (missingEscape) return ["End every way through the program with an OUT in an escape class."];
  if (method === "escape channels") {
    return [
      "The escape channels need an order that holds across adaptive hops too. Choose an escape's class from the",
      "router and the destination, and not from the class that the packet came in.",
    ];
  }
  if (cycle.every(({ port }) => port === cycle[0].port)) {
    return [
      "The cycle runs round a ring. Add a dateline: declare one more class, and change to it on one link of the ring.",
    ];
  }
  return [
    "The usual remedies are to forbid one of the cycle's turns; to give each phase or order of a route a class of",
    "its own; or to keep the choices, and add an .escape class that is routed in dimension order.",
  ];
}

function cycleLines(
  cycle: readonly CycleStep[],
  result: VerifyResult,
  witnessFile: string | undefined,
): string[] {
  const { witness, missingEscape, method } = result;
  const packets =
    witness && typeof witness.traffic === "object" && "packets" in witness.traffic
      ? witness.traffic.packets.length
      : 0;
  const known = witness
    ? [
        `It can happen: ${packets > 0 ? counted(packets, "packet deadlocks", "packets deadlock") : "a machine whose memories refuse requests deadlocks"} the simulator, with ${counted(witness.vcs ?? 0, "virtual channel")} of ${counted(witness.bufferFlits ?? 0, "flit")}.`,
        `Replay that with: flitwork run ${asTyped(witnessFile ?? "")}`,
      ]
    : [
        witness === null
          ? "The risk is unconfirmed: no deadlock was found in the simulator, and no file was written."
          : "A cycle is a risk, and not always a deadlock that can be reached. --witness FILE looks for one.",
      ];
  const escape = missingEscape
    ? [
        `Duato's condition fails: at router ${missingEscape.router}, a packet from ${missingEscape.source} to ${missingEscape.destination} is offered no escape channel.`,
        `${missingEscape.file}:${missingEscape.line}: ${codeOf(missingEscape.text)}`,
        "",
      ]
    : [];
  const opening =
    method === "escape channels"
      ? "The escape channels depend on each other, perhaps through adaptive ones.\n"
      : "";
  return [
    ...escape,
    `${opening}In this cycle, each packet holds the channel of the row before, and asks for that of its own row:`,
    ...moveTable(cycle),
    ...remediesFor(cycle, result),
    ...known,
  ];
}

function sameAsText({
  same,
  program,
  undecided,
  mostOccupancy,
}: NonNullable<VerifyResult["sameAs"]>): string {
  return same
    ? `proven the same as those of ${program}${mostOccupancy === undefined ? "" : `, while OCC is at most ${mostOccupancy}`}`
    : same === false
      ? `not the same as those of ${program}`
      : `undecided beside ${program}: ${undecided}`;
}

function differenceLines({ sameAs, program }: VerifyResult): string[] {
  if (!sameAs?.difference) return [];
  const {
    source,
    destination,
    router,
    inport,
    path,
    given,
    first,
    second,
    class: vcClass,
  } = sameAs.difference;
  const row = (
    name: string,
    { candidates, fault, header, file, line, text }: Behaviour,
  ): string[] => [
    `  ${name}`,
    headerText(header),
    fault ??
      (shortened(
        candidates.map(({ port, class: each }) => `port ${port} class ${each}`),
        8,
      ) ||
        "goes on"),
    `${file}:${line}`,
    codeOf(text),
  ];
  return [
    `They differ on a packet from terminal ${source} to terminal ${destination}, at router ${router}, input ${inport}, class ${vcClass}.`,
    ...(path.length > 1
      ? [`It comes there by routers ${shortened(path.slice(0, -1), MOST_ROWS)}.`]
      : []),
    ...(given.length > 0 ? [`There, ${given.join("; ")}.`] : []),
    ...aligned([row(program, first), row(sameAs.program, second)]),
  ];
}

function cutOffLines({ undeliveredPairs, undelivered }: VerifyResult): string[] {
  const [MOST_SOURCES, MOST_DESTINATIONS] = [16, 16];
  const sources = new Map<number, number[]>();
  for (const [source, destination] of undeliveredPairs)
    sources.set(destination, [...(sources.get(destination) ?? []), source]);
  const shown = [...sources].slice(0, MOST_DESTINATIONS);
  const count = shown.reduce((sum, [, each]) => sum + Math.min(each.length, MOST_SOURCES), 0);
  if (!undelivered || undelivered < 2) return [];
  return [
    "Not delivered:",
    ...aligned(
      shown.map(([destination, each]) => [
        `  to ${destination}`,
        `from ${shortened(each, MOST_SOURCES)}`,
      ]),
    ),
    ...(count < undelivered
      ? [`  ... and ${counted(undelivered - count, "other pair")}; --json lists up to 4,096`]
      : []),
  ];
}

function anyFaultsText({ links, tried, failing }: NonNullable<VerifyResult["anyFaults"]>): string {
  const cases = `${grouped(tried)} ways in which ${counted(links, "link")} can fail`;
  return failing.length === 0
    ? `proven for all ${cases}`
    : `not proven for ${grouped(failing.length)} of the ${cases}`;
}

function anyFaultsLines({ anyFaults }: VerifyResult): string[] {
  const { failing = [] } = anyFaults ?? {};
  const rows = failing
    .slice(0, 12)
    .map(({ links, undelivered, deadlockFree }) => [
      `  ${links.map(({ router, port }) => `--fail-link ${router}:${port}`).join(" ")}`,
      [
        undelivered && `${counted(undelivered, "pair")} cut off`,
        deadlockFree === false && "a cycle",
      ]
        .filter(Boolean)
        .join(", and ") || "undecided",
    ]);
  const more =
    failing.length > rows.length
      ? [`  ... and ${grouped(failing.length - rows.length)} more; --json has them all`]
      : [];
  return rows.length === 0
    ? []
    : ["Verify it with one of these to see why:", ...aligned(rows), ...more];
}

/** A heading and a finding in each row. */
export function findingRows(result: VerifyResult): string[][] {
  const { sameAs, expectations = [] } = result;
  const foundText = (found: boolean | number | null): string =>
    typeof found === "number" ? `: it is ${found}` : found === null ? ": undecided" : "";
  return [
    ...(result.failed.length > 0 ? [["Failed", failuresText(result.failed)]] : []),
    ["Delivery", deliveryText(result)],
    ["Deadlock", deadlockText(result)],
    ...(result.anyFaults ? [["Faults", anyFaultsText(result.anyFaults)]] : []),
    ...(result.replies ? [["Replies", repliesText(result.replies, result.classes)]] : []),
    ...(result.tried ? [["Headers", triedText(result.tried)]] : []),
    ...(sameAs ? [["Decisions", sameAsText(sameAs)]] : []),
    ...expectations.map(({ expected, found, met }, at) => [
      at === 0 ? "Expected" : "",
      `${expected}: ${met ? "met" : `missed${foundText(found)}`}`,
    ]),
    ...figureRows(result),
  ];
}

/** Said of a failure that the proof may only have supposed. */
export function supposedLines({ cycle, failures, supposes }: VerifyResult): string[] {
  const supposed = [
    supposes.occupancy && "every outcome of each comparison with OCC",
    supposes.state && "every value of each .state",
  ].filter(Boolean);
  return (cycle || failures.length > 0) && supposed.length > 0
    ? [`This may rest on a case that never comes: the proof tries ${supposed.join(", and ")}.`]
    : [];
}

export function verifyReport(result: VerifyResult, witnessFile?: string): string[] {
  const {
    network,
    program,
    routers,
    channels,
    expectations = [],
    cycle,
    failures,
    undecided,
  } = result;
  const { detour } = result;
  const missesMinimal =
    detour && expectations.some(({ expected, met }) => !met && /^minimal$/i.test(expected));
  const sections = [
    [
      `${verdictOf(result)}: ${program} on ${network}${result.twins ? " of twin switches" : ""} (${counted(routers, "router")}, ${counted(channels, "channel")})`,
    ],
    aligned(findingRows(result)),
    undecided ? [`It cannot be settled: ${undecided}.`] : [],
    ...failures.map(failureLines),
    cutOffLines(result),
    cycle ? cycleLines(cycle, result, witnessFile) : [],
    supposedLines(result),
    witnessFile !== undefined && !cycle
      ? [`There is no cycle to confirm, so ${witnessFile} was not written.`]
      : [],
    missesMinimal
      ? [
          `From ${detour.source} to ${detour.destination}, a route can take ${counted(detour.hops, "hop")}, where the shortest path has ${detour.distance}.`,
        ]
      : [],
    differenceLines(result),
    anyFaultsLines(result),
  ];
  return sections
    .filter((lines) => lines.length > 0)
    .flatMap((lines, at) => (at === 0 ? lines : ["", ...lines]));
}
