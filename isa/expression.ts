/**
 * Expressions as an image stores them. Whatever was known at assembly has become a number; what is
 * left waits for a router or a packet.
 */
import {
  ArithmeticError,
  BINARY_OPERATORS,
  BUILT_INS,
  type BinaryOperator,
  UNARY_OPERATORS,
  type UnaryOperator,
  within,
} from "./arithmetic.js";

export type Expression =
  | number
  /** One of the network's names, with arguments if it is a function. */
  | { readonly kind: "fact"; readonly name: string; readonly args: readonly Expression[] }
  /** The value of an earlier header or constant. */
  | { readonly kind: "earlier"; readonly name: string; readonly args: readonly [] }
  | { readonly kind: "function"; readonly name: string; readonly args: readonly Expression[] }
  | { readonly kind: "table"; readonly name: string; readonly args: readonly [Expression] }
  /** `random(n)` or `rotation(n)`. Its name tells it from the program's other draws, and says which it is. */
  | { readonly kind: "random"; readonly name: string; readonly args: readonly [Expression] }
  | { readonly kind: "unary"; readonly name: UnaryOperator; readonly args: readonly [Expression] }
  | {
      readonly kind: "binary";
      readonly name: BinaryOperator;
      readonly args: readonly [Expression, Expression];
    }
  | {
      readonly kind: "choice";
      readonly name: "?:";
      readonly args: readonly [Expression, Expression, Expression];
    };

/** The functions that give each packet a value of its own. */
export const DRAWS: readonly string[] = ["random", "rotation"];

/** Which of `DRAWS` a `random` term is. */
export function drawOf(name: string): string {
  return name.startsWith("rotation") ? "rotation" : "random";
}

export type Term = Exclude<Expression, number>;
export type Evaluator = () => number;

/** What gives the open terms of an expression their values. */
export interface Bindings {
  fact(name: string): (...args: number[]) => number;
  earlier(name: string): Evaluator;
  table(name: string): readonly number[];
  random(name: string): (bound: number) => number;
}

/** Looks up every name once, and returns a function that evaluates the expression. */
export function bind(expression: Expression, bindings: Bindings): Evaluator {
  if (typeof expression === "number") return () => expression;
  const args = expression.args.map((arg) => bind(arg, bindings));
  const [a, b, c] = args;
  switch (expression.kind) {
    case "fact":
      return applied(bindings.fact(expression.name), args);
    case "earlier":
      return bindings.earlier(expression.name);
    case "function": {
      const builtIn = BUILT_INS.get(expression.name);
      if (!builtIn) throw new ArithmeticError(`unknown function ${expression.name}`);
      return applied(builtIn.value, args);
    }
    case "table": {
      const values = bindings.table(expression.name);
      const what = `an index of the table ${expression.name}`;
      return () => values[within(what, a(), 0, values.length - 1)];
    }
    case "random": {
      const draw = bindings.random(expression.name);
      const what = `the argument of ${drawOf(expression.name)}`;
      return () => draw(within(what, a(), 1));
    }
    case "unary":
      return applied(UNARY_OPERATORS[expression.name], args);
    case "binary":
      if (expression.name === "&&") return () => Number(a() !== 0 && b() !== 0);
      if (expression.name === "||") return () => Number(a() !== 0 || b() !== 0);
      return applied(BINARY_OPERATORS[expression.name][1], args);
    case "choice":
      return () => (a() !== 0 ? b() : c());
  }
}

function applied(operation: (...args: number[]) => number, args: Evaluator[]): Evaluator {
  const [a, b] = args;
  if (args.length === 0) return operation;
  if (args.length === 1) return () => operation(a());
  if (args.length === 2) return () => operation(a(), b());
  return () => operation(...args.map((arg) => arg()));
}

/** Every term of the expression, outermost first. */
export function listTerms(expression: Expression, found: Term[] = []): Term[] {
  if (typeof expression !== "number") {
    found.push(expression);
    for (const arg of expression.args) listTerms(arg, found);
  }
  return found;
}

/** Source text with the same meaning, with only the brackets that it needs. */
export function printExpression(expression: Expression, surrounding = 0): string {
  const UNARY = 11;
  const bracketed = (text: string, own: number): string => (own < surrounding ? `(${text})` : text);
  if (typeof expression === "number") return String(expression);
  const arg = (at: number, precedence = 0): string =>
    printExpression(expression.args[at], precedence);
  switch (expression.kind) {
    case "table":
      return `${expression.name}[${arg(0)}]`;
    case "unary":
      return expression.name + arg(0, UNARY);
    case "binary": {
      const [own] = BINARY_OPERATORS[expression.name];
      return bracketed(`${arg(0, own)} ${expression.name} ${arg(1, own + 1)}`, own);
    }
    case "choice":
      return bracketed(`${arg(0, 1)} ? ${arg(1)} : ${arg(2)}`, 0);
    default: {
      const name = expression.kind === "random" ? drawOf(expression.name) : expression.name;
      const args = expression.args.map((_, at) => arg(at));
      return args.length > 0 ? `${name}(${args.join(", ")})` : name;
    }
  }
}
