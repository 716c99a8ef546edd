/**
 * Turns a row of expressions into one JavaScript function, for a network with millions of constants. Each operator is
 * still the function that the closures of `bind` call, but here it has a call site of its own, which V8 can inline. Only
 * integers reach the generated code, never a user's text.
 */
import {
  ArithmeticError,
  BINARY_OPERATORS,
  BUILT_INS,
  type Bindings,
  type Expression,
  UNARY_OPERATORS,
  bind,
  toRegister,
} from "../isa/index.js";

/** Writes a row of registers' values into `target`, from `start` on. */
export type RowEvaluator = (target: Int32Array, start: number) => void;

interface Column {
  /** The place in `values` for what the expression gives, where later expressions read it. */
  readonly at: number;
  readonly name: string;
  readonly value: Expression;
  readonly bindings: Bindings;
}

/** `plain` does the same work. It explains any expression that has no value, and serves where code cannot be generated. */
export function compileRow(
  row: readonly Column[],
  values: Float64Array,
  plain: RowEvaluator,
): RowEvaluator {
  const functions: unknown[] = [];
  const call = (operation: unknown, args: readonly string[]): string =>
    `f${functions.push(operation) - 1}(${args.join()})`;
  const source = (expression: Expression, column: number): string => {
    if (typeof expression === "number") return `(${expression})`;
    const { bindings } = row[column];
    const { kind, name } = expression;
    const args = expression.args.map((arg) => source(arg, column));
    const [a, b, c] = args;
    const earlier = kind === "earlier" ? row.findIndex((each) => each.name === name) : -1;
    if (earlier >= 0 && earlier < column) return `v${earlier}`;
    if (kind === "choice") return `(${a} !== 0 ? ${b} : ${c})`;
    if (kind === "unary") return call(UNARY_OPERATORS[expression.name], args);
    if (kind === "fact") return call(bindings.fact(name), args);
    if (kind === "function" && BUILT_INS.has(name)) return call(BUILT_INS.get(name)?.value, args);
    if (kind !== "binary") return call(bind(expression, bindings), []);
    if (name === "&&") return `(${a} !== 0 && ${b} !== 0 ? 1 : 0)`;
    if (name === "||") return `(${a} !== 0 || ${b} !== 0 ? 1 : 0)`;
    return call(BINARY_OPERATORS[expression.name][1], args);
  };
  try {
    const statements = row.map(
      ({ at, value }, column) =>
        `const v${column} = ${source(value, column)}; values[${at}] = v${column};
        target[start + ${column}] = ${call(toRegister, [`v${column}`])};`,
    );
    const body = `"use strict";
      const [${functions.map((_, at) => `f${at}`).join()}] = functions;
      return (target, start) => { try { ${statements.join("\n")} } catch { plain(target, start); } };`;
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- this is the compiler's output
    const create = new Function("functions", "values", "plain", body);
    return (create as (...args: unknown[]) => RowEvaluator)(functions, values, plain);
  } catch (error) {
    if (error instanceof EvalError || error instanceof ArithmeticError) return plain;
    throw error;
  }
}
