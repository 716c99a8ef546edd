/**
 * Narrows down where two programs may decide differently, by running both on the same sets of packets. A packet here bears
 * both headers. Whatever is not plainly the same in both, even a fault or a draw, is left to the comparison pair by pair.
 */
import { type Header, Headers, type Offer, type Path } from "../../../emulator/index.js";
import {
  type Expression,
  type Image,
  type LoadedRegister,
  emptySite,
  headersWritten,
  listTerms,
  portOf,
} from "../../../isa/index.js";
import type { Firmware } from "../../../network/index.js";
import { type Diagrams, EMPTY, Intractable, upTo } from "../../../support/index.js";
import { peerOfPort } from "../../../topology/index.js";
import type { Progress } from "../parallel.js";
import { TupleSet } from "../states/tuple-set.js";
import { CellGraph } from "./cells.js";
import { PacketSpace } from "./packets.js";
import { type Rule, type RuleBook, SetFirmware } from "./rules.js";

/**
 * One image's worth of headers for both, and each program's columns in it. A register that both compute alike has one column.
 * The programs get the same draws, in order, so a draw is named by its place in that order and by its bound.
 */
function joinHeaders(images: readonly Image[]): { image: Image; columns: number[][] } {
  const headers: LoadedRegister[] = [];
  const known = new Map<string, number>();
  const columns = images.map((image, side) => {
    const own = new Map<string, number>();
    const draws = new Map<string, number>();
    const renamed = (term: Expression): Expression => {
      if (typeof term === "number") return term;
      const args = term.args.map(renamed);
      let { name } = term;
      const isLazy = term.kind === "choice" || name === "&&" || name === "||";
      if (isLazy && listTerms(term).some(({ kind }) => kind === "random"))
        throw new Intractable("a header's draw is not always made");
      if (term.kind === "table") name = `${side} ${name}`;
      if (term.kind === "earlier") name = String(own.get(name));
      if (term.kind === "random") {
        if (!draws.has(name)) draws.set(name, draws.size);
        name = `${draws.get(name)} ${JSON.stringify(args)}`;
        if (typeof args[0] !== "number") throw new Intractable("a header's draw has no one bound");
      }
      return { ...term, name, args } as Expression;
    };
    return image.headers.map((register) => {
      const value = renamed(register.value);
      const key = JSON.stringify(value);
      const column =
        known.get(key) ?? headers.push({ ...register, name: String(headers.length), value }) - 1;
      known.set(key, column);
      own.set(register.name, column);
      return column;
    });
  });
  const tables = images.flatMap((image, side) =>
    image.tables.map((table) => ({ ...table, name: `${side} ${table.name}` })),
  );
  return { image: { ...images[0], headers, tables }, columns };
}

const isPlain = ({ ending, chance, ports }: Path): boolean =>
  ending === "out" && chance === 1 && ports.length === 0;

class PairedRules implements RuleBook<Rule> {
  private readonly headers = new Headers();
  private readonly sides: SetFirmware[];
  private readonly settings = new TupleSet(2);
  private readonly key = new Int32Array(2);
  private readonly hasClasses: boolean;

  constructor(
    private readonly firmwares: readonly Firmware[],
    private readonly space: PacketSpace,
    private readonly columns: readonly number[],
    budget: number,
  ) {
    this.sides = firmwares.map(
      (firmware) => new SetFirmware(firmware, space, this.headers, budget),
    );
    this.hasClasses = firmwares.some(({ image }) => image.classes > 1);
  }

  headerAt(input: number): Header {
    const values = this.space.headerAt(input);
    return this.headers.of(this.columns.map((column) => values[column]));
  }

  /** A class does not matter on the way to a terminal, so with classes the rules depend on the router's ports too. */
  settingOf(input: number, vcClass: number): number {
    const { key, sides } = this;
    for (const side of [0, 1]) key[side] = sides[side].settingOf(input, vcClass);
    return this.settings.add(this.hasClasses ? this.routerOf(input) : 0, key, 0);
  }

  rulesAt(input: number, vcClass: number, { values }: Header): Rule[] {
    const { sides, headers } = this;
    const width = this.firmwares[0].headers;
    const [first, second] = [values.slice(0, width), values.slice(width)].map((own) =>
      headers.of(own),
    );
    return sides[0].paths(input, vcClass, this.space.everything, first).flatMap((one) => {
      if (!isPlain(one)) return this.ruleOf(input, one, one);
      return sides[1]
        .paths(input, vcClass, one.packets, second)
        .map((other) => this.ruleOf(input, one, other));
    });
  }

  private ruleOf(input: number, one: Path, other: Path): Rule {
    const { graph } = this.firmwares[0].topology;
    const [ours, theirs] = [one.offers.list, other.offers.list];
    const agrees = ({ channel }: Offer, at: number): boolean =>
      channel === theirs[at].channel ||
      (this.hasClasses &&
        portOf(channel) === portOf(theirs[at].channel) &&
        peerOfPort(graph, this.routerOf(input), portOf(channel)) < 0);
    const { packets } = other;
    if (!isPlain(other) || ours.length !== theirs.length || !ours.every(agrees))
      return { packets, ending: "unmodelled", offers: [], ports: [] };
    const offers = ours.map(({ channel, header }, at) => ({
      channel,
      header: this.headers.of([...header.values, ...theirs[at].header.values]),
    }));
    return { packets, ending: "out", offers, ports: [] };
  }

  private routerOf(input: number): number {
    return this.firmwares[0].topology.graph.inputRouter[input];
  }
}

/** The destinations, in order, for which the two are not shown to be the same. No header may read a flow or a priority. */
export function* destinationsInDoubt(
  firmwares: readonly Firmware[],
  instructionBudget: number,
  sets: Diagrams,
): Generator<Progress, number[]> {
  const [
    {
      topology: { graph },
      tables: { facts },
    },
  ] = firmwares;
  const { image, columns } = joinHeaders(firmwares.map((firmware) => firmware.image));
  const ends = { graph, injections: [...graph.injections], receivers: upTo(graph.terminals) };
  const written = firmwares.flatMap((firmware, side) =>
    headersWritten(firmware.image).map((at) => columns[side][at]),
  );
  const space = new PacketSpace(sets, { image, facts, site: emptySite() }, ends, [
    ...new Set(written),
  ]);
  const book = new PairedRules(firmwares, space, columns.flat(), instructionBudget);
  const classes = Math.min(...firmwares.map((firmware) => firmware.image.classes));
  const cells = new CellGraph(space, book, { graph, classes });
  yield* cells.spread();
  const doubtful = cells.stations.faulty.reduce((all, packets) => sets.or(all, packets), EMPTY);
  return doubtful === EMPTY ? [] : [...space.destinationsOf(doubtful)];
}
