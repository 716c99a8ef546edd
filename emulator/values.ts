/** Evaluates an image's constants, headers and requirements at a router, or for a packet. */
import {
  ArithmeticError,
  type Bindings,
  type Fact,
  type Image,
  type LoadedRegister,
  type Site,
  type SourceLine,
  bind,
  toRegister,
} from "../isa/index.js";
import { type RowEvaluator, compileRow } from "./value-compiler.js";

/** An expression of the image has no value here. */
export class ValueError extends Error {
  constructor(
    message: string,
    readonly source: SourceLine,
  ) {
    super(message);
  }
}

export interface Environment {
  readonly image: Image;
  readonly facts: ReadonlyMap<string, Fact>;
  /** Read at each evaluation, so the caller moves it from place to place. */
  readonly site: Site;
  /** Draws a number below `bound` for the `random` term of this name. */
  readonly random: (bound: number, name: string) => number;
}

/** A list of registers, each of whose expressions may use those before it. */
export class RegisterValues {
  /** The values as the expressions gave them. Each is known to fit in a register, so `| 0` converts it. */
  readonly values: Float64Array;
  private readonly evaluators: (() => number)[];
  /** Each `random` term's place in `drawn`, which holds −1 until it is drawn. */
  private readonly drawNames: string[] = [];
  private readonly drawn: number[] = [];

  constructor(
    private readonly registers: readonly Pick<LoadedRegister, "name" | "value" | "source">[],
    private readonly environment: Environment,
  ) {
    this.values = new Float64Array(registers.length);
    this.evaluators = registers.map(({ value }, at) => {
      try {
        return bind(value, this.bindingsAt(at));
      } catch (error) {
        // Only an edited image names what does not exist. It is reported as any other missing value is.
        return () => {
          throw error;
        };
      }
    });
  }

  /** Evaluates one expression, which need not fit in a register. */
  test(at: number): number {
    try {
      return this.evaluators[at]();
    } catch (error) {
      throw this.located(error, at);
    }
  }

  evaluate(at: number): number {
    try {
      return toRegister((this.values[at] = this.evaluators[at]()));
    } catch (error) {
      throw this.located(error, at);
    }
  }

  /** Evaluates them all, with fresh random draws, into `target` from `start` on. */
  evaluateAll(target: Int32Array, start: number): void {
    for (let at = 0; at < this.drawn.length; at++) this.drawn[at] = -1;
    for (let at = 0; at < this.evaluators.length; at++) target[start + at] = this.evaluate(at);
  }

  /**
   * Gives a function that evaluates the registers at these positions, in order, into `target` from `start` on. For one
   * that `isHot`, it generates code, which takes longer to make and is several times as fast.
   */
  evaluator(positions: readonly number[], isHot: boolean): RowEvaluator {
    const plain: RowEvaluator = (target, start) => {
      for (let column = 0; column < positions.length; column++)
        target[start + column] = this.evaluate(positions[column]);
    };
    if (!isHot || positions.length === 0) return plain;
    const row = positions.map((at) => ({
      at,
      ...this.registers[at],
      bindings: this.bindingsAt(at),
    }));
    return compileRow(row, this.values, plain);
  }

  private located(error: unknown, at: number): unknown {
    const { name, source } = this.registers[at];
    return error instanceof ArithmeticError
      ? new ValueError(`${name} has no value: ${error.message}`, source)
      : error;
  }

  private bindingsAt(position: number): Bindings {
    const { image, facts, site, random } = this.environment;
    const { values, drawNames, drawn } = this;
    const missing = (what: string, name: string): never => {
      throw new ArithmeticError(`there is no ${what} "${name}"`);
    };
    return {
      fact: (name) =>
        (facts.get(name) ?? missing("network name", name)).value.bind(undefined, site),
      earlier: (name) => {
        const at = this.registers.findIndex((register) => register.name === name);
        return at >= 0 && at < position ? () => values[at] : missing("earlier register", name);
      },
      table: (name) =>
        image.tables.find((table) => table.name === name)?.values ?? missing("table", name),
      random: (name) => {
        const at = drawNames.includes(name) ? drawNames.indexOf(name) : drawNames.push(name) - 1;
        drawn[at] = -1;
        return (bound) => (drawn[at] < 0 ? (drawn[at] = random(bound, name)) : drawn[at]);
      },
    };
  }
}
