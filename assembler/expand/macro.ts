import { counted, quote } from "../../support/index.js";
import { Problem, type Span } from "../diagnostics.js";
import type { Argument, Node, Statement } from "../syntax/tree.js";
import type { Scope, SymbolTable } from "./scope.js";

export interface Macro {
  readonly name: string;
  readonly span: Span;
  readonly parameters: readonly { readonly name: string; readonly fallback?: Node }[];
  /** Missing when the definition had an error. */
  readonly body?: readonly Statement[];
}

function plainName(node: Node): string {
  if (node.kind === "name" && node.indices.length === 0) return node.name;
  throw new Problem(node.span, "expected a plain name, as in .macro step port, class");
}

/** The macro that a `.macro` block defines. Its parameters may be in brackets. */
export function readMacro({ args: [first, ...rest], body }: Statement): Macro {
  const head = first.value;
  const name = plainName(head.kind === "call" ? head.callee : head);
  const written: Argument[] = [
    ...(head.kind === "call" ? head.args.map((value) => ({ value })) : []),
    ...rest,
  ];
  const names = new Set<string>();
  const parameters = written.map(({ value, assigned }) => {
    const name = plainName(value);
    if (names.has(name))
      throw new Problem(value.span, `the parameter ${quote(name)} is listed twice`);
    names.add(name);
    return { name, fallback: assigned };
  });
  return { name, span: head.span, parameters, body };
}

/** The symbols of one expansion, used at `span` in `scope`. */
export function bindArguments(
  macro: Macro,
  operands: readonly Node[],
  span: Span,
  scope: Scope,
): SymbolTable {
  const { parameters } = macro;
  const symbols: SymbolTable = new Map();
  parameters.forEach(({ name, fallback }, at) => {
    const node = at < operands.length ? operands[at] : fallback;
    if (node) symbols.set(name, { kind: "argument", span: node.span, node, scope });
  });
  if (symbols.size === parameters.length && operands.length <= parameters.length) return symbols;
  const names = parameters.length > 0 ? ` (${parameters.map(({ name }) => name).join(", ")})` : "";
  throw new Problem(
    span,
    `the macro ${quote(macro.name)} takes ${counted(parameters.length, "argument")}${names}, but has ${operands.length}`,
    [{ ...macro.span, message: "it is defined here" }],
  );
}
