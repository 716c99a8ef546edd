/**
 * Runs the real firmware for every packet that is bound for one destination, over every draw, every
 * `.state` value and every outcome of a comparison with `OCC`.
 */
import {
  CANDIDATE,
  type LocalProcessor,
  Undecidable,
  namedHeader,
} from "../../../emulator/index.js";
import { type Image, classOf, portOf } from "../../../isa/index.js";
import {
  FAULTED,
  Firmware,
  type NetworkFault,
  type Outages,
  type RoutingTiming,
  candidateChannels,
  routingCycles,
} from "../../../network/index.js";
import { Arena, upTo } from "../../../support/index.js";
import {
  type Graph,
  type Roles,
  type TerminalRange,
  type Topology,
  injectionsOf,
  isAmong,
} from "../../../topology/index.js";
import { Choices } from "./choices.js";
import { LabelChoices, type LabelOptions } from "./label-choices.js";
import { MOST_EXECUTIONS, tooMany } from "./limits.js";
import { Mark, NO_STATE, StateGraph } from "./state-graph.js";

const OUTCOMES = ["equal", "lower", "higher"];

export interface ExplorerOptions extends RoutingTiming, LabelOptions {
  readonly instructionBudget: number;
  /** The processor is never called: a `MSG` that would go to it ends the search. */
  readonly processor?: LocalProcessor;
  readonly outages?: Outages;
  /** The value of `reply` in every header. */
  readonly reply?: number;
  /** Requests go only from processors to memories, and replies only back. By default, as the topology says. */
  readonly roles?: Roles;
}

/** Told of each router that a packet visits. */
export type Visitor = (input: number, instructions: number, output: number) => void;

export class Explorer extends StateGraph {
  readonly firmware: Firmware;
  /** The network without its failed parts. */
  readonly graph: Graph;
  readonly classes: number;
  /** 1 for each escape class. */
  readonly isEscape: Uint8Array;
  destination = -1;
  /** How often the states have been replaced. */
  searches = 0;
  /** Runs of the firmware and evaluations of headers, over all destinations so far. */
  executions = 0;
  /** The search is given up when `executions` passes this. */
  budget = Infinity;
  /** What has been tried at every value, though traffic may not bring each about. */
  readonly supposes = { occupancy: false, state: false };
  /** Called for each candidate of each execution, since edges merge them. `weight` is the execution's. */
  onCandidate?: (state: number, rank: number, edge: number, weight: number) => void;
  readonly senders: TerminalRange;
  private readonly receivers: TerminalRange;
  private only: number | undefined;
  /** False if the latest search was cut short. */
  private isWhole = false;
  private limit = 0;
  private hasCompared = false;
  /** While a fault is explained: each choice of the execution, in words, by its depth. */
  private given: string[] | undefined;
  private readonly choices = new Choices();
  readonly labels: LabelChoices;
  private readonly header: Int32Array;
  private readonly hasState: boolean;

  constructor(
    image: Image,
    topology: Topology,
    private readonly options: ExplorerOptions,
  ) {
    super(image.headers.length);
    const { choices } = this;
    const choose = (_: number, bound: number): number => choices.choose(bound);
    const draw = (_: number, bound: number): number => {
      const value = choices.choose(bound);
      if (this.given) this.given[choices.depth] = `RND gives ${value}`;
      return value;
    };
    const compare = (): number => {
      const outcome = choices.choose(3);
      this.hasCompared = this.supposes.occupancy = true;
      if (this.given)
        this.given[choices.depth] = `a comparison with OCC gives ${OUTCOMES[outcome]}`;
      return outcome;
    };
    const randomness = {
      header: choose,
      draw,
      compare,
      mark: () => choices.depth,
      rewind: (_: number, mark: number) => (choices.depth = mark),
    };
    this.firmware = new Firmware(new Arena(), image, topology, { ...options, seed: 0, randomness });
    this.graph = options.outages?.survivingGraph() ?? topology.graph;
    const all = { first: 0, count: topology.terminals };
    const { processors = all, memories = all } = options.roles ?? topology.blueprint.roles ?? {};
    [this.senders, this.receivers] = options.reply
      ? [memories, processors]
      : [processors, memories];
    this.labels = new LabelChoices([image], options);
    this.classes = image.classes;
    this.isEscape = Uint8Array.from({ length: image.classes }, (_, vcClass) =>
      Number(image.escapeClasses.includes(vcClass)),
    );
    this.header = new Int32Array(image.headers.length);
    this.supposes.state = this.hasState = this.firmware.stateOf(0).length > 0;
  }

  /**
   * For every source, or just for `only`. Throws `Undecidable` at a limit, or where the firmware's next step
   * cannot be known.
   */
  explore(destination: number, only?: number): void {
    if (this.isWhole && destination === this.destination && only === this.only) return;
    this.isWhole = false;
    this.searches++;
    this.only = only;
    this.destination = destination;
    this.limit = Math.min(this.executions + MOST_EXECUTIONS, this.budget);
    this.clear();
    const { first, count } = this.senders;
    const receives = this.receives(destination);
    const end = only === undefined ? first + count : only + 1;
    for (let source = only ?? first; receives && source < end; source++)
      if (isAmong(this.senders, source)) this.enter(source);
    for (let state = 0; state < this.keys.size; state++) this.expand(state);
    this.states.firstEdge[this.keys.size] = this.edgeCount;
    this.isWhole = true;
  }

  /** How many terminals receive. */
  get destinations(): number {
    return upTo(this.graph.terminals).filter((terminal) => this.receives(terminal)).length;
  }

  /** The work for the first of them, in executions and moves, or at least `enough` if it is more than that. */
  probe(enough: number): number {
    const { terminals } = this.graph;
    const first = upTo(terminals).findIndex((terminal) => this.receives(terminal));
    // Each header is written, is executed and makes a move, so one source's headers may settle it.
    const least = 3 * this.senders.count * this.countHeaders(first, enough / this.senders.count);
    if (least >= enough) return least;
    const before = this.executions;
    const moves = this.exploresWithin(enough, first) ? this.edgeCount : 0;
    return this.executions - before + moves;
  }

  /** The headers that the first source can write for a destination, or one more than `most`. */
  private countHeaders(destination: number, most: number): number {
    const { choices, graph, senders, header } = this;
    const input = injectionsOf(graph, senders.first).at(0);
    if (input === undefined) return 0;
    let count = 0;
    choices.restart();
    do this.firmware.writeHeader(input, senders.first, destination, header, 0, this.options.reply);
    while (++count <= most && choices.next());
    return count;
  }

  /** As `explore`, but gives false if that cannot be done in so many executions. */
  exploresWithin(executions: number, destination: number, only?: number): boolean {
    const { budget } = this;
    this.budget = this.executions + executions;
    try {
      this.explore(destination, only);
      return true;
    } catch (error) {
      if (error instanceof Undecidable) return false;
      throw error;
    } finally {
      this.budget = budget;
    }
  }

  receives(terminal: number): boolean {
    return isAmong(this.receivers, terminal) && !this.options.outages?.terminals[terminal];
  }

  /** The fault of a state that is marked with one, or with `NO_STATE` that of the source's header. */
  explain(state: number, source: number): NetworkFault & { given: string[] } {
    const { firmware, choices, destination, graph, classes, keys } = this;
    const links = injectionsOf(graph, source);
    const site = state === NO_STATE ? links[0] * classes : this.siteOf(state);
    const input = Math.floor(site / classes);
    const passes = (): boolean => {
      if (state !== NO_STATE) return this.execute(state, true) !== FAULTED;
      return this.writeHeader(links[choices.choose(links.length)], source);
    };
    firmware.fault = undefined;
    choices.restart();
    do this.given = [];
    while (passes() && choices.next());
    const given = firmware.fault ? Object.values(this.given) : [];
    this.given = undefined;
    if (!firmware.fault)
      firmware.blameEndlessRoute(input, site % classes, keys.data, state * keys.width + 1);
    return { ...(firmware.fault as unknown as NetworkFault), source, destination, given };
  }

  /** The address of the `OUT` of an execution that offers no escape. */
  addressWithoutEscape(state: number): number {
    const { firmware, choices } = this;
    choices.restart();
    while (this.execute(state, false) === FAULTED || this.offersEscape(state)) choices.next();
    return firmware.decision[firmware.candidateRecords().slice(-1)[0] + CANDIDATE.address];
  }

  private count(): void {
    if (++this.executions > this.limit) throw tooMany("executions", MOST_EXECUTIONS);
  }

  private writeHeader(input: number, source: number): boolean {
    const { labels, destination, header } = this;
    labels.choose(this.choices);
    const { flow, priority } = labels;
    const { reply } = this.options;
    return this.firmware.writeHeader(input, source, destination, header, 0, reply, flow, priority);
  }

  protected enter(source: number): void {
    const { labels, choices, header, destination } = this;
    const { firstInjection, injections } = this.graph;
    const links = firstInjection[source + 1] - firstInjection[source];
    for (let link = 0; link < links; link++) {
      const input = injections[firstInjection[source] + link];
      choices.restart();
      do {
        this.count();
        const hasValue = this.writeHeader(input, source);
        const state = hasValue ? this.reach(input * this.classes, header, 0, 0) : NO_STATE;
        this.addStart(source, state, (choices.weight() * labels.bias(source, destination)) / links);
      } while (choices.next());
    }
  }

  /** One execution, with `.state` and draws as the choices stand. */
  private execute(state: number, explains: boolean): number {
    const { data, width } = this.keys;
    return this.decide(data[state * width], data, state * width + 1, explains);
  }

  private decide(site: number, header: Int32Array, at: number, explains: boolean): number {
    const { firmware, classes } = this;
    const input = (site / classes) | 0;
    const vcClass = site - input * classes;
    if (this.hasState) {
      const values = firmware.stateOf(input);
      firmware
        .programAt(this.graph.inputRouter[input])
        .states.forEach(({ name, count }, column) => {
          values[column] = this.choices.choose(count);
          if (this.given) this.given[this.choices.depth] = `${name} is ${values[column]}`;
        });
    }
    const instructions = firmware.decide(input, vcClass, header, at, explains);
    return instructions !== FAULTED &&
      this.accepts(input, vcClass, header, at) &&
      (!firmware.outages || firmware.skipFailed(input, vcClass, header, at))
      ? instructions
      : FAULTED;
  }

  /** Follows one packet that is known to arrive, with its choices drawn. Its candidates share its traffic as edges do. */
  walk(source: number, destination: number, draw: (bound: number) => number, visit: Visitor): void {
    const { choices, classes, graph, header, firmware } = this;
    const { decision } = firmware;
    const first = graph.firstInjection[source];
    let input = graph.injections[first + draw(graph.firstInjection[source + 1] - first)];
    this.isWhole = false;
    this.destination = destination;
    choices.draw = draw;
    choices.restart();
    this.writeHeader(input, source);
    for (let vcClass = 0; input >= 0;) {
      choices.restart();
      const instructions = this.decide(input * classes + vcClass, header, 0, false);
      if (instructions === FAULTED) throw new Error("a packet that is known to arrive does not");
      const firstOutput = graph.firstOutput[graph.inputRouter[input]];
      const record = decision[0] === 1 ? 1 : this.drawCandidate(firstOutput, draw);
      const output = firstOutput + portOf(decision[record + CANDIDATE.channel]);
      visit(input, instructions, output);
      for (let at = 0; at < header.length; at++)
        header[at] = decision[record + CANDIDATE.header + at];
      input = graph.outputPeer[output];
      vcClass = classOf(decision[record + CANDIDATE.channel]);
    }
    choices.draw = undefined;
  }

  /** The record of one of the latest decision's candidates, which is an escape only if all are. */
  private drawCandidate(firstOutput: number, draw: (bound: number) => number): number {
    const { decision, headers } = this.firmware;
    const width = CANDIDATE.header + headers;
    let chosen = 0;
    for (let record = 1, preferred = 0; record < 1 + decision[0] * width; record += width) {
      const channel = decision[record + CANDIDATE.channel];
      const ejects = this.graph.outputPeer[firstOutput + portOf(channel)] < 0;
      if ((ejects || !this.isEscape[classOf(channel)]) && draw(++preferred) === 0) chosen = record;
    }
    return chosen || 1 + width * draw(decision[0]);
  }

  /** Whether the latest decision, for the header at `header[at]`, may be followed. */
  protected accepts(input: number, vcClass: number, header: Int32Array, at: number): boolean {
    return this.firmware.isSound(input, vcClass, this.destination, header, at);
  }

  private expand(state: number): void {
    const { choices, firmware, states, options } = this;
    const firstEdge = (states.firstEdge[state] = this.edgeCount);
    let marks = 0;
    let worst = 0;
    let instructionSum = 0;
    let cycleSum = 0;
    this.hasCompared = false;
    choices.restart();
    do {
      this.count();
      const instructions =
        states.depth[state] > firmware.hopLimit ? FAULTED : this.execute(state, false);
      if (instructions === FAULTED) {
        marks |= Mark.Faults;
        continue;
      }
      const weight = choices.weight();
      worst = Math.max(worst, instructions);
      instructionSum += weight * instructions;
      cycleSum += weight * routingCycles(instructions, firmware.waitCycles, options);
      marks |= this.follow(state, firstEdge, weight);
    } while (choices.next());
    for (let edge = firstEdge + 1; edge < this.edgeCount && this.hasCompared; edge++) {
      if (this.edges.output[edge] !== this.edges.output[firstEdge]) marks |= Mark.Adapts;
    }
    states.marks[state] = marks;
    states.worstInstructions[state] = worst;
    states.meanInstructions[state] = instructionSum;
    states.meanCycles[state] = cycleSum;
  }

  /** The input, by its number in the graph, at which a packet in this state has arrived. */
  inputOf(state: number): number {
    return (this.siteOf(state) / this.classes) | 0;
  }

  routerOf(state: number): number {
    return this.graph.inputRouter[this.inputOf(state)];
  }

  headerOf(state: number): Record<string, number> {
    return namedHeader(this.firmware.image, this.keys.data.subarray(state * this.keys.width + 1));
  }

  isInEscapeClass(state: number): boolean {
    return this.isEscape[this.siteOf(state) % this.classes] === 1;
  }

  protected firstOutputAt(state: number): number {
    return this.graph.firstOutput[this.routerOf(state)];
  }

  /** Whether some candidate of the latest decision is an escape channel, or delivers. */
  private offersEscape(state: number): boolean {
    const peers = this.graph.outputPeer.subarray(this.firstOutputAt(state));
    return candidateChannels(this.firmware).some(
      (each) => peers[portOf(each)] < 0 || this.isEscape[classOf(each)],
    );
  }

  /** Adds an edge for each candidate of the latest decision, and returns the marks that it earns. */
  protected follow(state: number, firstEdge: number, weight: number): number {
    const { decision, headers } = this.firmware;
    const { graph, edges, classes, isEscape } = this;
    const firstOutput = this.firstOutputAt(state);
    const width = CANDIDATE.header + headers;
    const end = 1 + decision[0] * width;
    let marks: number = Mark.LacksEscape;
    let preferred = 0;
    for (let record = 1; record < end; record += width) {
      const channel = decision[record + CANDIDATE.channel];
      const ejects = graph.outputPeer[firstOutput + portOf(channel)] < 0;
      if (ejects || isEscape[classOf(channel)]) marks &= ~Mark.LacksEscape;
      if (ejects || !isEscape[classOf(channel)]) preferred++;
      if (portOf(channel) !== portOf(decision[1 + CANDIDATE.channel])) marks |= Mark.Adapts;
    }
    for (let record = 1; record < end; record += width) {
      const channel = decision[record + CANDIDATE.channel];
      const output = firstOutput + portOf(channel);
      const input = graph.outputPeer[output];
      const target =
        input < 0
          ? NO_STATE
          : this.reach(
              input * classes + classOf(channel),
              decision,
              record + CANDIDATE.header,
              this.states.depth[state] + 1,
            );
      const edge = this.edgeTo(target, output, firstEdge, decision[record + CANDIDATE.address]);
      this.onCandidate?.(state, (record - 1) / width, edge, weight);
      if (preferred === 0 || input < 0 || !isEscape[classOf(channel)])
        edges.weight[edge] += weight / (preferred || decision[0]);
    }
    return marks;
  }
}
