/** What the firmware does with every packet at a handler. Handlers that hold the same constants share the answer. */
import {
  type Header,
  Headers,
  type Offer,
  type Offers,
  type Path,
  SymbolicHandler,
} from "../../../emulator/index.js";
import type { Program } from "../../../isa/index.js";
import {
  type Firmware,
  MOST_CANDIDATES,
  type RoutingTiming,
  routingCycles,
} from "../../../network/index.js";
import type { Diagram } from "../../../support/index.js";
import { TupleSet } from "../states/tuple-set.js";
import type { PacketSpace } from "./packets.js";

/** Some packets, and the candidates that they can be offered. Where there is chance, several rules have the same packet. */
export interface Rule {
  readonly packets: Diagram;
  readonly ending: Path["ending"];
  readonly offers: readonly Offer[];
  /** The ports that must exist. */
  readonly ports: readonly number[];
}

/** The rules of a whole network. */
export interface RuleBook<Each extends Rule> {
  /** The header that packets start with. */
  readonly header: Header;
  /** A number that two sites of one router share only if they have the same rules. */
  settingOf(input: number, vcClass: number): number;
  rulesAt(input: number, vcClass: number, header: Header): readonly Each[];
}

/** An image's handlers, run on sets. */
export class SetFirmware {
  private readonly handlers = new Map<Program, { handler: SymbolicHandler; number: number }>();
  private readonly routerRows: TupleSet;
  private readonly siteRows: TupleSet;

  constructor(
    readonly firmware: Firmware,
    private readonly space: PacketSpace,
    private readonly headers: Headers,
    private readonly budget: number,
  ) {
    this.routerRows = new TupleSet(firmware.tables.widths.router);
    this.siteRows = new TupleSet(firmware.tables.widths.site);
  }

  /** Equal for sites that have the same program and the same constants. */
  settingOf(input: number, vcClass: number): number {
    const { tables, topology, image } = this.firmware;
    const router = topology.graph.inputRouter[input];
    const { number } = this.loadedAt(router);
    const row = this.routerRows.add(number, tables.router, router * tables.widths.router);
    const site = input * image.classes + vcClass;
    return this.siteRows.add(row, tables.site, site * tables.widths.site);
  }

  paths(input: number, vcClass: number, packets: Diagram, header: Header): Path[] {
    const { firmware } = this;
    const { handler } = this.loadedAt(firmware.topology.graph.inputRouter[input]);
    return handler.paths(packets, header, firmware.registersAt(input, vcClass));
  }

  /** Records that a path's instructions have run at a router. */
  mark(router: number, path: Step): void {
    const ran = this.firmware.executedAt(router);
    if (ran) this.loadedAt(router).handler.mark(path, ran);
  }

  private loadedAt(router: number): { handler: SymbolicHandler; number: number } {
    const { firmware, handlers, budget } = this;
    const program = firmware.programAt(router);
    let loaded = handlers.get(program);
    if (!loaded) {
      const { headers, image } = firmware;
      const { states } = program;
      const design = { ...image.handler, budget, headers, room: MOST_CANDIDATES, states };
      const handler = new SymbolicHandler(program.words, design, this.space.words, this.headers);
      handlers.set(program, (loaded = { handler, number: handlers.size }));
    }
    return loaded;
  }
}

type Step = Pick<Path, "trail" | "address">;

/** The paths that have the same packets and the same candidates, taken together. */
export interface CostedRule extends Rule, Step {
  chance: number;
  /** Sums over the paths, each weighted by its chance. */
  instructions: number;
  cycles: number;
  worstInstructions: number;
  hasComparedOccupancy: boolean;
  ports: readonly number[];
  /** The paths after the first. */
  others: Step[] | undefined;
}

export class ProgramRules implements RuleBook<CostedRule> {
  readonly header: Header;
  readonly handlers: SetFirmware;

  constructor(
    firmware: Firmware,
    private readonly space: PacketSpace,
    private readonly options: RoutingTiming & { readonly instructionBudget: number },
  ) {
    const headers = new Headers();
    this.header = headers.of(space.header);
    this.handlers = new SetFirmware(firmware, space, headers, options.instructionBudget);
  }

  settingOf(input: number, vcClass: number): number {
    return this.handlers.settingOf(input, vcClass);
  }

  rulesAt(input: number, vcClass: number, header: Header): CostedRule[] {
    const rules: CostedRule[] = [];
    let byOffers: Map<Offers, Map<Diagram, CostedRule>> | undefined;
    for (const path of this.handlers.paths(input, vcClass, this.space.everything, header)) {
      const rule = this.ruleOf(path);
      if (path.chance < 1 && path.ending === "out") {
        byOffers ??= new Map();
        const byPackets = byOffers.get(path.offers) ?? new Map<Diagram, CostedRule>();
        const same = byPackets.get(path.packets);
        if (same) {
          include(same, rule);
          continue;
        }
        byOffers.set(path.offers, byPackets.set(path.packets, rule));
      }
      rules.push(rule);
    }
    return rules;
  }

  private ruleOf(path: Path): CostedRule {
    const { packets, ending, chance, instructions, ports, trail, address } = path;
    return {
      packets,
      ending,
      offers: path.offers.list,
      ports,
      chance,
      instructions: chance * instructions,
      cycles: chance * routingCycles(instructions, 0, this.options),
      worstInstructions: instructions,
      hasComparedOccupancy: path.hasComparedOccupancy,
      trail,
      address,
      others: undefined,
    };
  }
}

function include(rule: CostedRule, other: CostedRule): void {
  rule.chance += other.chance;
  rule.instructions += other.instructions;
  rule.cycles += other.cycles;
  rule.worstInstructions = Math.max(rule.worstInstructions, other.worstInstructions);
  rule.hasComparedOccupancy ||= other.hasComparedOccupancy;
  for (const port of other.ports)
    if (!rule.ports.includes(port)) rule.ports = [...rule.ports, port];
  const isNew = ({ trail, address }: Step): boolean =>
    trail !== other.trail || address !== other.address;
  if (isNew(rule) && (rule.others ?? []).every(isNew)) (rule.others ??= []).push(other);
}
