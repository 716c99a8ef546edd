/** A handler outside any network, whose registers and load-time names the user sets. */
import { type Diagnostic, requireImage } from "../../assembler/index.js";
import {
  DEFAULT_BUDGET,
  LocalController,
  ProgramCheck,
  type RegisterValue,
  RegisterValues,
  ValueError,
} from "../../emulator/index.js";
import {
  FIELDS,
  type Network,
  type ProgramSpec,
  type RunOptions,
  assembleProgram,
  checkProcessor,
  checkProgram,
  topologyFor,
  topologyOfImage,
} from "../../experiments/index.js";
import { PlacedError } from "../../formats/index.js";
import {
  type Fact,
  GRAPH_FACTS,
  type Image,
  type LoadedRegister,
  type Program,
  SITE_FACTS,
  type Site,
  classOf,
  emptySite,
  findRegister,
  portOf,
  registerNames,
  listTerms,
} from "../../isa/index.js";
import {
  Arena,
  InputError,
  LIMITS,
  RandomStreams,
  checked,
  integer,
  unknownName,
} from "../../support/index.js";
import { NO_PEER, type Topology, peerOfPort } from "../../topology/index.js";

export interface HandlerOptions extends RunOptions {
  /** Values for registers, for names such as `router` and `dest`, and for `occ[port]`. */
  readonly set?: Readonly<Record<string, number>>;
  /** Gives the program its names, in place of its `.topology`. */
  readonly network?: Network;
  readonly instructionBudget?: number;
  readonly seed?: number;
}

const OCCUPANCY = /^occ\[\d+\]$/;

export class LoneHandler {
  readonly image: Image;
  readonly program: Program;
  readonly warnings: readonly Diagnostic[];
  readonly numbers: ReadonlyMap<string, number>;
  /** The network's names, with those that were set in place. */
  readonly facts: ReadonlyMap<string, Fact>;
  readonly site: Site = emptySite();
  /** Makes a controller that is not yet initialised. Each one makes the same draws. */
  readonly newController: () => LocalController;
  /** What the controller must load, and the header that the settings make. */
  readonly values: RegisterValue[];
  readonly header: number[];
  /** Names that were needed but not set, and so are 0. */
  readonly unset = new Set<string>();
  private readonly set: ReadonlyMap<string, number>;
  private readonly given = new Map<number, number>();
  private readonly topology: Topology | undefined;

  constructor(spec: ProgramSpec, options: HandlerOptions) {
    const { network, processor, seed = 1, instructionBudget: budget = DEFAULT_BUDGET } = options;
    checkProcessor(processor);
    checked(FIELDS.seed.schema(), seed, ["seed"]);
    checked(FIELDS.instructionBudget.schema(), budget, ["instructionBudget"]);
    const set = (this.set = new Map(Object.entries(options.set ?? {})));
    for (const [name, value] of set)
      checked(integer(-(2 ** 31), 2 ** 32 - 1), value, ["set", name]);
    const topology = network === undefined ? undefined : topologyFor(network, options);
    const source = checkProgram(spec, ["program"]);
    const assembled = assembleProgram(source, { network: topology, lone: set }, options);
    const image = (this.image = requireImage(assembled));
    this.warnings = assembled.diagnostics;
    this.numbers = assembled.numbers;
    this.topology = topology ?? topologyOfImage(image);
    const program = (this.program = this.programFor(set.get("router") ?? 0));
    this.sortSettings(assembled.assumed);
    this.facts = new Map(
      this.knownFacts().map((fact): [string, Fact] => {
        const value = set.get(fact.name);
        const isSet = value !== undefined && fact.time !== "assembly";
        return [fact.name, isSet ? { ...fact, value: () => value } : fact];
      }),
    );

    const draws = new RandomStreams(new Arena(), seed, "firmware", 1);
    const random = (bound: number): number => draws.below(0, bound);
    const [headers, constants, states] = this.evaluate(
      [image.headers, program.constants, program.states],
      random,
    );
    this.header = headers.map(([, value]) => value);
    const loaded = new Map([...headers, ...constants, ...states]);
    const others = [...this.given].filter(([register]) => !loaded.has(register));
    this.values = [...constants, ...states, ...others];
    for (const register of program.inputs)
      if (!this.given.has(register)) this.unset.add(`R${register}`);
    const checkChannel = (channel: number): void => this.checkChannel(channel);
    const occupancy = (port: number): number => {
      this.checkPort(port);
      return set.get(`occ[${port}]`) ?? 0;
    };
    const surroundings = { checkChannel, occupancy, random };
    const settings = { budget, processor, site: this.site, surroundings };
    const [drawn] = draws.positions;
    this.newController = () => {
      draws.positions[0] = drawn;
      return new LocalController(image, program, settings);
    };
  }

  private knownFacts(): Fact[] {
    const unknowable = Object.entries(GRAPH_FACTS).map(([name, meaning]): Fact => ({
      name,
      time: "load",
      meaning,
      value: () => 0,
    }));
    return this.topology ? [...this.topology.facts.values()] : [...SITE_FACTS, ...unknowable];
  }

  /** Tells the registers from the network's names, and refuses what is neither. */
  private sortSettings(assumed: ReadonlySet<string>): void {
    const { image, program, topology } = this;
    const settable = this.knownFacts()
      .filter(({ time, parameters }) => time !== "assembly" && !parameters)
      .map(({ name }) => name);
    const counts: Site = {
      router: topology?.routers ?? LIMITS.routers,
      inport: topology?.blueprint.portsPerRouter ?? LIMITS.portsPerRouter,
      inclass: image.classes,
      src: topology?.terminals ?? Infinity,
      dest: topology?.terminals ?? Infinity,
      reply: 2,
      flow: Infinity,
      priority: Infinity,
    };
    for (const [name, value] of this.set) {
      const register = findRegister(name, image, program);
      if (register !== undefined) this.given.set(register, value);
      else if (!settable.includes(name) && !assumed.has(name) && !OCCUPANCY.test(name)) {
        const names = [...registerNames(image, program).values()].filter(
          (other) => !other.startsWith("#"),
        );
        throw new InputError(
          `${unknownName("name", name, [...new Set([...names, ...settable])])}, or R0 to R255`,
          ["set"],
        );
      }
      if (!Object.hasOwn(counts, name)) continue;
      const count = counts[name as keyof Site];
      this.site[name as keyof Site] =
        register === undefined && count < Infinity
          ? checked(integer(0, count - 1), value, ["set", name])
          : value;
    }
  }

  /** Each list's registers with their values: as set, or else by their expressions. */
  private evaluate(
    lists: readonly (readonly LoadedRegister[])[],
    random: (bound: number) => number,
  ): RegisterValue[][] {
    const { image, site, facts } = this;
    const environment = { image, facts, site, random };
    try {
      const tests = new RegisterValues(
        image.requirements.map((each) => ({ ...each, name: "the requirement" })),
        environment,
      );
      image.requirements.forEach(({ message, source }, at) => {
        if (tests.test(at) === 0) throw new ValueError(message, source);
      });
      return lists.map((registers) => {
        const evaluator = new RegisterValues(registers, environment);
        return registers.map((each, at) => [
          each.register,
          this.evaluateRegister(each, evaluator, at),
        ]);
      });
    } catch (error) {
      throw error instanceof ValueError
        ? new PlacedError(`${error.source.file}:${error.source.line}: error: ${error.message}`)
        : error;
    }
  }

  private evaluateRegister(
    { register, value }: LoadedRegister,
    evaluator: RegisterValues,
    at: number,
  ): number {
    const given = this.given.get(register);
    if (given !== undefined) return (evaluator.values[at] = given) | 0;
    for (const { kind, name } of listTerms(value)) {
      const isKnown = this.set.has(name) || (this.topology && !Object.hasOwn(this.site, name));
      if (kind === "fact" && !isKnown) this.unset.add(name);
    }
    return evaluator.evaluate(at);
  }

  /** With no router chosen, or with its constants set by hand, a port need only exist on some router. */
  private checkPort(port: number): number | undefined {
    const { topology, site, program } = this;
    if (!topology) return undefined;
    const isPlaced =
      this.set.has("router") &&
      !this.set.has("local") &&
      !program.constants.some(({ register }) => this.given.has(register));
    const peer = isPlaced ? peerOfPort(topology.graph, site.router, port) : undefined;
    const ports = topology.blueprint.portsPerRouter;
    if (port < 0 || port >= ports)
      throw new ProgramCheck(
        `port ${port} does not exist on ${topology.name}, whose ports are 0 to ${ports - 1}`,
      );
    if (peer === NO_PEER)
      throw new ProgramCheck(`port ${port} does not exist on router ${site.router}`);
    return peer;
  }

  private checkChannel(channel: number): void {
    const ejects = (this.checkPort(portOf(channel)) ?? 0) < NO_PEER;
    if (ejects || classOf(channel) < this.image.classes) return;
    throw new ProgramCheck(
      `class ${classOf(channel)} is not declared; write .classes ${classOf(channel) + 1}`,
    );
  }

  private programFor(router: number): Program {
    const { program, routerPrograms } = this.image;
    if (routerPrograms.length > 0 && !this.set.has("router")) this.unset.add("router");
    const own = routerPrograms.find((each) => each.router === router)?.program;
    if (own || !routerPrograms.some((each) => each.program === program)) return own ?? program;
    throw new InputError(
      `router ${router} has no program; choose one that has a .router section, such as router=${routerPrograms[0].router}`,
      ["set"],
    );
  }
}
