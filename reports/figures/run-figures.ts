/** The figures of one run. */
import { type Experiment, type RunResult, createNamer, peerText } from "../../experiments/index.js";
import { type Details, listFailedOutputs } from "../../network/index.js";
import {
  LOAD_UNIT,
  counted,
  joined,
  maximum,
  percent,
  present,
  significant,
  upTo,
} from "../../support/index.js";
import type { Topology } from "../../topology/index.js";
import { describeSetup, describeTiming } from "../descriptions.js";
import type { FigureSources } from "../figure-sources.js";
import { resourceText } from "../resources.js";
import { shortened } from "../svg-text.js";
import { type ChannelMap, channelMap } from "./channel-map.js";
import { roundedUp } from "./curves.js";
import { addDistribution } from "./distribution.js";
import { addFairness } from "./fairness.js";
import { type Listing, addProfile, buildListings } from "./profile.js";
import { AXIS, Sheet } from "./sheet.js";
import { addTimeline } from "./timeline.js";
import { rect, scale } from "@observablehq/plot";

export interface FigureHost {
  /** A DOM `Document`, for Plot to make its elements with. */
  readonly document: object;
  /** The function of this name in `experiments/`. It is handed in, so that a bundle of figures needs no assembler. */
  readonly figureSources: (experiment: Experiment) => FigureSources;
}

export interface Figure {
  /** Safe as a file's name, since it holds none of the user's text. */
  readonly name: string;
  readonly svg: string;
}

const RAMP_STEPS = 50;
const MOST_NAMES = 32;

/** Viridis, darker where busier, without the pale end that is lost on white. */
function colourScale(): (level: number) => string {
  const colours = scale({ color: { type: "linear", scheme: "viridis", domain: [0, 1] } });
  return (level) => colours.apply(0.94 * (1 - level)) as string;
}

/** The map shows routers' numbers, so a small graph's names are given beside it. */
function describeNames({ routerNames = [] }: Topology): string | false {
  const names = routerNames.map((name, router) => `${router} ${shortened(name, 24)}`);
  const hasOwn = routerNames.some((name, router) => name !== `${router}`);
  return hasOwn && names.length <= MOST_NAMES && `Routers: ${names.join(", ")}.`;
}

function buildHeatMap(
  result: RunResult,
  { utilisation, injection, cycles }: Details,
  topology: Topology,
): [ChannelMap, (sheet: Sheet) => string] {
  const { router, port, peer, utilisation: busiest } = result.busiestChannel;
  const { bottleneck } = result;
  const nameOf = createNamer(topology);
  const failed = result.failed.filter(({ cycle }) => cycle <= result.cycles);
  const drawn = topology.blueprint.layout.terminal ? (injection ?? []) : [];
  const top = Math.min(100, roundedUp(100 * maximum(drawn, busiest)));
  const levelOf = (share: number): number => Math.min(1, (100 * share) / top);
  const { injections } = topology.graph;
  const colourOf = colourScale();
  const map = channelMap(topology, {
    levels: utilisation.map(levelOf),
    injectionLevels:
      injection && new Map(drawn.map((share, at) => [injections[at], levelOf(share)])),
    colourOf,
    failedOutputs: new Set(failed.flatMap((failure) => listFailedOutputs(topology.graph, failure))),
    failedRouters: new Set(
      failed.flatMap(({ router, port }) => (port === undefined ? router : [])),
    ),
  });
  const add = (sheet: Sheet): string => {
    sheet.add(map.markup, map.height);
    const margin = (sheet.width - 240) / 2;
    const ramp = rect(upTo(RAMP_STEPS), {
      x1: (step: number) => (top * step) / RAMP_STEPS,
      x2: (step: number) => (top * (step + 1)) / RAMP_STEPS,
      fill: (step: number) => colourOf((step + 0.5) / RAMP_STEPS),
      shapeRendering: "crispEdges",
    });
    sheet.plot({
      height: 50,
      marginTop: 2,
      marginLeft: margin,
      marginRight: margin,
      x: {
        ...AXIS,
        label: `Utilisation (% of ${counted(cycles, "cycle")})`,
        domain: [0, top],
        ticks: 5,
      },
      color: { type: "identity" },
      marks: [ramp],
    });
    return joined(" ", [
      map.key,
      describeNames(topology),
      failed.length > 0 && "Crosses mark what has failed.",
      busiest > 0 &&
        `The busiest is from router ${nameOf(router)} to ${peerText(peer, nameOf)} (port ${port}), at ${percent(busiest, significant)}.`,
      (bottleneck.kind === "credits" || bottleneck.fromTerminal) &&
        `The limit is the ${resourceText(bottleneck, nameOf)}.`,
    ]);
  };
  return [map, add];
}

/** The result must have its `details`, or there are no figures. `label` names its curve. */
export function runFigures(
  result: RunResult,
  host: FigureHost,
  label?: string,
): { figures: Figure[]; listings: Listing[] } {
  const { details, experiment, status, offeredLoad, droppedFraction, cycles } = result;
  const sources = host.figureSources(experiment);
  if (!details) return { figures: [], listings: [] };
  const listings = buildListings(details, sources);
  const conditions = joined(" ", [
    `Offered load ${significant(offeredLoad)} ${LOAD_UNIT}, seed ${experiment.seed}.`,
    status === "saturated" && "The network is saturated.",
    status === "inconclusive" && "The run was inconclusive, so this may not be the steady state.",
    (status === "deadlocked" || status === "faulted") &&
      `The run ${status} after ${counted(cycles, "cycle")}.`,
    droppedFraction > 0 && `It dropped ${percent(droppedFraction, significant)} of packets.`,
    `Routing time: ${describeTiming(experiment)}.`,
  ]);
  const figure = (
    name: string,
    title: string,
    add: (sheet: Sheet) => string,
    width?: number,
  ): Figure => {
    const sheet = new Sheet(host.document, title, width);
    // A label that is only a network adds nothing to the line after it.
    if (label && label.replace(/:\S*$/, "") !== sources.topology.id) sheet.write(label, 10.5);
    sheet.note(describeSetup([experiment]).join(", "));
    const note = add(sheet);
    sheet.y += 4;
    sheet.note(`${note} ${conditions}`);
    return { name, svg: sheet.finish() };
  };
  const [map, addHeat] = buildHeatMap(result, details, sources.topology);
  const { windows = [], fairness } = result;
  const figures = present([
    figure("distribution", "Latency distribution", (sheet) =>
      addDistribution(sheet, result, details),
    ),
    figure("channels", "Channel utilisation", addHeat, map.width),
    figure("profile", "Firmware profile", (sheet) => addProfile(sheet, listings, details)),
    fairness &&
      figure("fairness", "Accepted load by source", (sheet) => addFairness(sheet, fairness)),
    windows.length > 0 &&
      figure("timeline", "Timeline", (sheet) => addTimeline(sheet, result, windows)),
  ]);
  return { figures, listings };
}
