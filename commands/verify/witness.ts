/**
 * Looks for a short list of packets that really deadlocks the simulator. It tries packets aimed at
 * the cycle, then ever larger random bursts, and then leaves out every packet that it can.
 */
import type { CycleStep, Progress } from "../../analysis/index.js";
import {
  EXPERIMENT_VERSION,
  type ExperimentInput,
  type Loadable,
  type Pair,
  planOutages,
  routerAsFields,
  routerSettings,
  withoutScheduler,
} from "../../experiments/index.js";
import { headersRead } from "../../isa/index.js";
import {
  Firmware,
  type Labels,
  type ListedPacket,
  PacketListSource,
  type RouterSettings,
  createSimulation,
} from "../../network/index.js";
import { Arena, RandomStreams, largestOf, sum, upTo } from "../../support/index.js";
import { NO_PEER, terminalPeer } from "../../topology/index.js";

interface Trial {
  readonly settings: RouterSettings;
  readonly packets: readonly ListedPacket[];
}

/** The search and the shrinking each have this much. It counts flits moved and lanes built, so they end alike on any machine. */
const MOST_WORK = 30_000_000;
const WORK_PER_TRIAL = 30_000;

class WitnessSearch {
  work = 0;
  private readonly random = new RandomStreams(new Arena(), 1, "setup", 1);

  constructor(
    private readonly loadable: Loadable,
    private readonly given: ExperimentInput,
    private readonly cycle: readonly CycleStep[],
    private readonly labels: Labels | undefined,
  ) {}

  progress(stage: string): Progress {
    return { stage, done: Math.min(this.work, MOST_WORK), total: MOST_WORK };
  }

  deadlocks({ settings: plain, packets }: Trial): boolean {
    const { image, topology } = this.loadable;
    const arena = new Arena();
    const settings = { ...plain, outages: planOutages(this.given.faults, topology) };
    const firmware = new Firmware(arena, image, topology, settings);
    const source = new PacketListSource(arena, packets, topology.terminals);
    const cycles = largestOf(packets, ({ cycle }) => cycle) + 1;
    const simulation = createSimulation(arena, {
      firmware,
      changes: [],
      router: settings,
      traffic: { source },
      measurement: { warmup: 0, cycles },
    });
    // Packets that go round in a loop are stopped by the limit on hops, but only after a long time.
    const hasEnded = simulation.advance(200_000);
    const flits = sum(simulation.network.core.flitsSent);
    const lanes = topology.graph.inputPeer.length * settings.vcs;
    this.work += WORK_PER_TRIAL + 4 * lanes + flits + simulation.cycle;
    return hasEnded && simulation.measurement().status === "deadlocked";
  }

  /** Trials take turns among the kinds of traffic, and grow as they go. */
  trial(number: number): Trial {
    const { given, random } = this;
    const { image, topology } = this.loadable;
    const pick = <T>(items: readonly T[]): T => items[random.below(0, items.length)];
    const isPlain = number < 2;
    const holdsWhole = (given.switching ?? "wormhole") !== "wormhole";
    const { vcs = image.classes, bufferFlits = holdsWhole ? (given.packetFlits ?? 2) : 2 } = given;
    const {
      selection = isPlain ? "credits" : pick(["credits", "random", "first"] as const),
      seed = isPlain ? 1 : 1 + random.below(0, 1000),
    } = given;
    const lengths = holdsWhole
      ? [bufferFlits]
      : [4, 4, 2, 1, 16].map((buffers) => Math.min(buffers * bufferFlits, 65_535));
    const { packetFlits: flits = isPlain ? lengths[0] : pick(lengths) } = given;
    const rounds =
      Math.ceil(vcs / image.classes) *
      Math.ceil(bufferFlits / flits) *
      2 ** Math.min(7, Math.floor(number / 24));
    const aimed = [this.shortPairs(), this.examplePairs()];
    const near = [...new Set(aimed.flat(2))];
    const among = number % 4 === 2 || topology.terminals > 1024 ? near : upTo(topology.terminals);
    const round = (): readonly Pair[] =>
      number % 4 < 2
        ? aimed[number % 4]
        : [0, 1, 2, 3].flatMap(() => among.map((source): Pair => [source, pick(among)]));
    const { flows } = (headersRead(image, "flow", "priority") && this.labels) || {};
    const label = (): Pick<ListedPacket, "flow" | "priority"> => {
      if (!flows) return {};
      const { flow, priorities } = pick(flows);
      return { flow, priority: priorities.values?.length ? pick(priorities.values) : 0 };
    };
    const spread = isPlain || number % 8 < 4 ? 1 : 24;
    const packets = Array.from({ length: Math.min(rounds, 1024) }, round)
      .flat()
      .map(([source, destination]) => ({
        cycle: random.below(0, spread),
        source,
        destination,
        flits,
        ...label(),
      }));
    // A witness is too short for the experiment's own schedule.
    const usual = routerSettings({ ...given, arbiterSchedule: undefined }, [this.loadable]);
    // Its packets are listed, so none is a reply. It may have fewer virtual channels than `classVcs` names, so its classes share them evenly.
    const unranged = {
      ...usual,
      replyVcs: undefined,
      vcRanges: undefined,
      flowQueues: undefined,
      classVcs: undefined,
      keepClass: undefined,
    };
    return { settings: { ...unranged, vcs, bufferFlits, selection, seed }, packets };
  }

  private examplePairs(): Pair[] {
    const packets = new Set(this.cycle.map(({ packet }) => packet));
    return [...packets].map(({ source, destination }) => [source, destination]);
  }

  /** For each channel of the cycle, a packet from where it starts to where the next one ends. */
  private shortPairs(): Pair[] {
    const { firstOutput, outputPeer } = this.loadable.topology.graph;
    const terminalAt = (router: number): number[] =>
      [...outputPeer.subarray(firstOutput[router], firstOutput[router + 1])]
        .filter((peer) => peer < NO_PEER)
        .map(terminalPeer)
        .slice(0, 1);
    const pairs = this.cycle.flatMap(({ router }, at, cycle) =>
      terminalAt(router).flatMap((source) =>
        terminalAt(cycle[(at + 1) % cycle.length].next).map((end): Pair => [source, end]),
      ),
    );
    return pairs.length > 0 ? pairs : this.examplePairs();
  }
}

/** Leaves out ever shorter runs of packets, as long as the deadlock stays. */
function* shrink(
  search: WitnessSearch,
  { settings, packets: all }: Trial,
): Generator<Progress, readonly ListedPacket[]> {
  let packets = all;
  search.work = 0;
  for (let length = all.length; search.work < MOST_WORK;) {
    length = Math.ceil(length / 2);
    const before = packets.length;
    for (let end = packets.length; end > 0 && search.work < MOST_WORK; end -= length) {
      const fewer = packets.filter((_, at) => at < end - length || at >= end);
      if (fewer.length > 0 && search.deadlocks({ settings, packets: fewer })) packets = fewer;
      yield search.progress("shortening the witness");
    }
    if (length === 1 && packets.length === before) break;
  }
  return packets;
}

/** Settings that `given` leaves open are chosen to make a deadlock easy: one VC for each class, and short buffers. */
export function* findWitness(
  loadable: Loadable,
  given: ExperimentInput,
  cycle: readonly CycleStep[],
  labels?: Labels,
): Generator<Progress, ExperimentInput | null> {
  const search = new WitnessSearch(loadable, withoutScheduler(given), cycle, labels);
  // The first trials are small, and the smallest of those make the clearest witnesses.
  const first = upTo(96)
    .filter((number) => number % 4 < 2)
    .map((number) => search.trial(number % 24))
    .sort((a, b) => a.packets.length - b.packets.length);
  for (let number = 0; search.work < MOST_WORK;) {
    const trial = first.shift() ?? search.trial(number++);
    if (search.deadlocks(trial)) {
      const packets = (yield* shrink(search, trial)).toSorted((a, b) => a.cycle - b.cycle);
      return {
        version: EXPERIMENT_VERSION,
        network: loadable.topology.spec,
        ...routerAsFields(given, trial.settings),
        ...(given.faults?.length && { faults: given.faults }),
        traffic: { packets },
        program: loadable.embedded,
      };
    }
    yield search.progress("looking for a witness");
  }
  return null;
}
