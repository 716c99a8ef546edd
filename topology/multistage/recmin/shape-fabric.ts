/**
 * One graph that holds each of several shapes. Its routers are the largest that any shape has at each place, and it has
 * the channels of all. A line that different shapes drive from different levels has an input for each.
 * For one shape, the graph is just that shape.
 */
import type { Blueprint } from "../../definition.js";
import { routerFact } from "../../facts.js";
import type { GraphBuilder, RouterPort } from "../../graph.js";
import { DIGIT_PORTS, type Digit, type Fabric, digitFacts, lineLayout } from "./fabric.js";
import { type Shape, type ShapeRouter, lineBeyond, listLines, listRouters } from "./shape.js";

/** One number for a line and a width. */
const keyOf = (line: number, width: number): number => 32 * line + width;

/** The widths whose bits are set in a mask. */
function widthsIn(mask: number): number[] {
  const widths = [];
  for (let width = 0; mask >> width > 0; width++) if ((mask >> width) & 1) widths.push(width);
  return widths;
}

export class ShapeFabric implements Fabric {
  /** The index of the present shape. */
  readonly state = new Int32Array(1);
  readonly routers: readonly ShapeRouter[];
  readonly levels: readonly number[];
  /** The most ports that any router has, in one direction. */
  mostPorts = 0;
  private readonly bits: number;
  private readonly firstInput = [0];
  /** Each input's line, and its router. */
  private readonly lines: number[] = [];
  private readonly owners: number[] = [];
  /** For each line, its first input, and a bit for the width of each router that ever drives it. */
  private readonly inputs: Int32Array;
  private readonly feeders: Int32Array;
  /** The port of output 0 of each shape's routers, by first line and width. */
  private readonly bases = new Map<number, number>();

  constructor(readonly shapes: readonly Shape[]) {
    const bits = (this.bits = shapes[0].bits);
    const takers = new Int32Array(bits << bits);
    this.inputs = new Int32Array(bits << bits);
    this.feeders = new Int32Array((bits + 1) << bits).fill(1, 0, 1 << bits);
    for (const { widths } of shapes)
      widths.forEach((width, line) => {
        if (width === 0) return;
        takers[line] |= 1 << width;
        this.feeders[lineBeyond(bits, line, width, line % (1 << width))] |= 1 << width;
      });
    this.routers = listRouters(
      Uint8Array.from(takers, (mask) => Math.max(0, 31 - Math.clz32(mask))),
    );
    this.levels = [...new Set(this.routers.map(({ firstLine }) => firstLine >> bits))];
    this.routers.forEach((router, number) => {
      const lines = listLines(router);
      for (const line of lines) {
        this.inputs[line] = this.lines.length;
        for (let left = widthsIn(this.feeders[line]).length; left > 0; left--) {
          this.lines.push(line);
          this.owners.push(number);
        }
      }
      this.firstInput.push(this.lines.length);
      let port = 0;
      for (let width = 1; width <= router.width; width++)
        for (let line = router.firstLine; line <= lines[lines.length - 1]; line += 1 << width) {
          if (!((takers[line] >> width) & 1)) continue;
          this.bases.set(keyOf(line, width), port);
          port += 1 << width;
        }
      this.mostPorts = Math.max(this.mostPorts, port, this.lines.length - this.firstInput[number]);
    });
  }

  get area(): number {
    return this.shapes[this.state[0]].area;
  }

  get inputCount(): number {
    return this.lines.length;
  }

  /** The input that holds a line's queue, in a shape that has the line. */
  inputOf(shape: Shape, line: number): number {
    return this.inputFrom(line, shape.feederWidth(line));
  }

  lineAt(router: number, inport: number): number {
    return this.lines[this.firstInput[router] + inport];
  }

  digitAt(router: number, inport: number): Digit {
    const line = this.lineAt(router, inport);
    const width = this.shapes[this.state[0]].widths[line];
    return {
      shift: this.bits - (line >> this.bits) - width,
      mask: (1 << width) - 1,
      base: this.bases.get(keyOf((line >> width) << width, width)) ?? 0,
    };
  }

  wire(graph: GraphBuilder): void {
    const { bits } = this;
    for (let line = 0; line < 1 << bits; line++) graph.inject(line, this.portOf(line, 0));
    for (const [key, base] of this.bases) {
      const [firstLine, width] = [Math.floor(key / 32), key % 32];
      for (let port = 0; port < 1 << width; port++) {
        const from: RouterPort = [this.owners[this.inputs[firstLine]], base + port];
        const line = lineBeyond(bits, firstLine, width, port);
        if (line >> bits === bits) graph.eject(line - (bits << bits), from);
        else graph.channel(from, this.portOf(line, width));
      }
    }
  }

  /** A line has an input for each width of router that drives it, narrowest first. */
  private inputFrom(line: number, feederWidth: number): number {
    return this.inputs[line] + widthsIn(this.feeders[line]).indexOf(feederWidth);
  }

  private portOf(line: number, feederWidth: number): RouterPort {
    const input = this.inputFrom(line, feederWidth);
    return [this.owners[input], input - this.firstInput[this.owners[input]]];
  }
}

/** `fabric` is not called until the counts have been checked. */
export function shapeBlueprint(
  counts: Pick<Blueprint, "routers" | "terminals" | "portsPerRouter" | "totalPorts" | "radices">,
  fabric: () => ShapeFabric,
): Blueprint {
  const { terminals } = counts;
  const levelOf = (router: number): number =>
    Math.floor(fabric().routers[router].firstLine / terminals);
  const stageOf = (router: number): number => fabric().levels.indexOf(levelOf(router));
  const stages = (): number => fabric().levels.length;
  return {
    ...counts,
    facts: [
      routerFact("stage", "This router's column; terminals send into stage 0", stageOf),
      routerFact("level", "The destination's bits that earlier routers have looked at", levelOf),
      ...digitFacts((router, inport) => fabric().digitAt(router, inport)),
    ],
    ports: DIGIT_PORTS,
    layout: lineLayout(terminals, stages, (router) => {
      const { firstLine, width } = fabric().routers[router];
      const across = stageOf(router) / Math.max(1, stages() - 1);
      return { across, firstRow: firstLine % terminals, rows: 1 << width };
    }),
    fabric,
    wire: (graph) => fabric().wire(graph),
  };
}
