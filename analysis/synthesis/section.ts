/** One router's firmware: a binary search for the label among its intervals. */
import { InputError } from "../../support/index.js";
import type { Arc } from "./arcs.js";
import type { Step } from "./classes.js";
import { type Names, routerLabel } from "./connection.js";
import type { Interval, Routes } from "./intervals.js";

export interface Context {
  readonly routes: Routes;
  readonly classes: number;
  /** The header register that holds the destination's label. */
  readonly label: string;
  readonly names: Names;
  /** Whether to comment each `OUT`. A large program has no comments, to stay within the limit on a source's size. */
  readonly explains: boolean;
}

/** The handler has 256, but a few are kept for the header and for scratch. */
const REGISTERS = 250;
/** With several classes, each output takes a register, and the bounds must have enough of the rest. */
export const MOST_CLASSED_PORTS = 120;
/** A bound with no register of its own is the sum of its digits in this base. */
const BASE = 32;
const MOST_STEPS_SPELT_OUT = 8;

function splitIntoDigits(bound: number): number[] {
  const parts: number[] = [];
  for (let unit = 1; unit <= bound; unit *= BASE)
    parts.unshift((Math.floor(bound / unit) % BASE) * unit);
  return parts.filter((part) => part > 0);
}

export class Section {
  private readonly lines: string[] = [];
  private readonly intervals: readonly Interval[];
  private readonly held: ReadonlySet<number>;
  private readonly width: number;
  private pendingLabel = "";

  constructor(
    private readonly context: Context,
    private readonly router: number,
    private readonly steps: readonly Step[],
  ) {
    this.intervals = context.routes.intervals[router];
    this.width = context.explains ? `above_${context.routes.destinations.length}: `.length : 1;
    const arcs = new Set(this.intervals.flatMap(({ arc }) => (arc ? [arc] : [])));
    const ports = context.classes > 1 ? [...arcs].flatMap((arc) => arc.ports).length : 0;
    if (ports > MOST_CLASSED_PORTS)
      throw new InputError(
        `router ${routerLabel(router, context.names)} uses ${ports} links, but with several classes the limit is ${MOST_CLASSED_PORTS}; use up-down routes`,
      );
    this.held = this.boundsToHold(REGISTERS - ports);
    this.lines.push(`.router ${router}${context.names ? `  ; ${context.names[router]}` : ""}`);
    if (context.classes > 1) for (const arc of arcs) this.declareChannels(arc);
    this.search(0, this.intervals.length);
    this.lines.push(".endrouter");
  }

  get text(): string {
    return this.lines.join("\n");
  }

  private endOf(at: number): number {
    return this.intervals[at + 1]?.first ?? this.context.routes.destinations.length;
  }

  /** A range of intervals is split at its middle one. If that has just one label, the same comparison settles it. */
  private split(low: number, high: number): { middle: number; isThreeWay: boolean } {
    const middle = (low + high) >> 1;
    const isSingle = this.endOf(middle) === this.intervals[middle].first + 1;
    return { middle, isThreeWay: isSingle && middle + 1 < high };
  }

  /** The bounds that get a register: all if they fit, or else those nearest the top of the search. */
  private boundsToHold(registers: number): Set<number> {
    const bounds: number[] = [];
    const stretches = [[0, this.intervals.length]];
    for (const [low, high] of stretches) {
      if (high - low < 2) continue;
      const { middle, isThreeWay } = this.split(low, high);
      bounds.push(this.intervals[middle].first);
      stretches.push([low, middle], [middle + Number(isThreeWay), high]);
    }
    if (bounds.length <= registers) return new Set(bounds);
    const held = new Set(bounds.flatMap(splitIntoDigits));
    for (const bound of bounds) if (held.size < registers) held.add(bound);
    return held;
  }

  private declareChannels(arc: Arc): void {
    const inputs = this.steps
      .filter(({ to }) => to === arc)
      .flatMap(({ inclass, from }) => from.inports.map((inport) => [inport, inclass]));
    let step = inputs
      .map(([inport, inclass]) => `inport == ${inport} && inclass == ${inclass}`)
      .join(" || ");
    if (inputs.length > MOST_STEPS_SPELT_OUT) {
      const masks = Array<number>(Math.max(...inputs.map(([inport]) => inport)) + 1).fill(0);
      for (const [inport, inclass] of inputs) masks[inport] |= 1 << inclass;
      const table = `steps_${this.router}_to_${arc.to}`;
      this.lines.push(`.table ${table} = ${masks.join(", ")}  ; a bit for each class, by input`);
      step = `inport < ${masks.length} && ${table}[min(inport, ${masks.length - 1})] >> inclass & 1`;
    }
    for (const port of arc.ports)
      this.lines.push(`.const port_${port} = channel(${port}, inclass${step && ` + (${step})`})`);
  }

  private emit(mnemonic: string, operands: string, comment = ""): void {
    const code = this.context.explains
      ? `${this.pendingLabel.padEnd(this.width)}${mnemonic}  ${comment ? `${operands.padEnd(8)} ; ${comment}` : operands}`
      : `${this.pendingLabel} ${mnemonic} ${operands}`;
    this.lines.push(code);
    this.pendingLabel = "";
  }

  private search(low: number, high: number): void {
    if (high - low === 1) return this.leave(low);
    const { middle, isThreeWay } = this.split(low, high);
    const bound = this.intervals[middle].first;
    const [first, ...rest] = this.held.has(bound) ? [bound] : splitIntoDigits(bound);
    rest.forEach((part, at) =>
      this.emit("ADD", `${at > 0 ? "bound" : `#${first}`}, #${part}, bound`),
    );
    this.emit("CMP", `${this.context.label}, ${rest.length > 0 ? "bound" : `#${first}`}`);
    const [below, above] = [`below_${bound}`, `above_${bound}`];
    this.emit("BLT", below);
    if (isThreeWay) {
      this.emit("BGT", above);
      this.leave(middle);
      this.pendingLabel = `${above}:`;
    }
    this.search(middle + Number(isThreeWay), high);
    this.pendingLabel = `${below}:`;
    this.search(low, middle);
  }

  private leave(at: number): void {
    const { routes, classes, label, names } = this.context;
    const { first, arc, port = 0 } = this.intervals[at];
    const last = this.endOf(at) - 1;
    const range = first === last ? `${first}` : `${first} to ${last}`;
    if (arc) {
      const channels = arc.ports.map((each) => (classes > 1 ? `port_${each}` : `${each}`));
      for (const channel of channels.slice(0, -1)) this.emit("ALT", channel);
      const comment = `${range}: to router ${routerLabel(arc.to, names)}`;
      return this.emit("OUT", channels[channels.length - 1], comment);
    }
    const { terminal } = routes.destinations[first];
    if (!routes.destinations.slice(first + 1, last + 1).some(({ exits }) => exits.has(this.router)))
      return this.emit("OUT", `${port}`, `${first}: terminal ${terminal}`);
    this.emit("ADD", `${label}, #${port - first}, exit`);
    this.emit("OUT", "exit", `${range}: this router's terminals`);
  }
}
