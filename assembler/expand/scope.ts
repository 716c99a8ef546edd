/**
 * Where names live. Each expansion of a macro or `.repeat` has a scope, which sees the scopes that
 * it was expanded in. Indexed names belong to the whole program, or to their `.router`.
 */
import type { BindingTime, Expression } from "../../isa/index.js";
import { quote } from "../../support/index.js";
import { type Note, Problem, type Span } from "../diagnostics.js";
import type { Node } from "../syntax/tree.js";

/** An expression with its names looked up. */
export interface Resolved {
  readonly value: Expression;
  /** When its value is known. */
  readonly time: BindingTime;
  /** The name that makes it that late. `isKnown` marks a `.const` whose value is a plain number. */
  readonly latest?: { readonly name: string; readonly span: Span; readonly isKnown?: boolean };
  /** Some part of it differs from router to router, and so would change its meaning in a `.header`. */
  readonly usesRouter?: boolean;
  readonly terms: number;
}

export interface RegisterSymbol {
  readonly kind: "register";
  readonly role: "header" | "constant" | "state" | "scratch";
  /** Unique in its program. */
  readonly name: string;
  readonly span: Span;
  /** Its number, if that is not the allocator's choice. */
  readonly fixed?: number;
  readonly value: Expression;
  /** How many values a `.state` has. */
  readonly count?: number;
}

export interface LabelSymbol {
  readonly kind: "label";
  readonly name: string;
  readonly span: Span;
  readonly inRoutine: boolean;
}

export interface TableSymbol {
  readonly kind: "table";
  readonly name: string;
  readonly span: Span;
  readonly values: readonly number[];
}

/** A macro's parameter. Its argument means what it meant where the macro was used. */
export interface ArgumentSymbol {
  readonly kind: "argument";
  readonly span: Span;
  readonly node: Node;
  readonly scope: Scope;
  /** Its value, and the pass in which that was found. */
  memo?: readonly [Resolved, object];
}

export type Symbol =
  | RegisterSymbol
  | LabelSymbol
  | TableSymbol
  | ArgumentSymbol
  | { readonly kind: "number"; readonly span: Span; readonly value: number }
  /** Its declaration had an error, so its uses are not judged. */
  | { readonly kind: "broken"; readonly span: Span };

export type SymbolTable = Map<string, Symbol>;

/** Stands for the lines that every router gets. */
export const EVERY_ROUTER = -1;
/** Stands for `.router others`: the routers that have no section of their own. */
export const OTHER_ROUTERS = -2;

export interface Scope {
  readonly parent?: Scope;
  readonly symbols: SymbolTable;
  /** Macros, repeats and includes that are open. */
  readonly depth: number;
  readonly router: number;
  readonly inRoutine: boolean;
  /** How the expansion got here. */
  readonly origin?: () => Note;
  /** The name of the macro, if the `origin` is its use. */
  readonly macro?: string;
  /** Its declarations end with an expansion: `section` for a `.router` within a body. */
  readonly local: false | "body" | "section";
}

/** A scope and all the scopes around it, innermost first. */
export function enclosingScopes(scope: Scope | undefined): Scope[] {
  const scopes = [];
  for (let at = scope; at; at = at.parent) scopes.push(at);
  return scopes;
}

/** The macros, repeats and includes around a scope, innermost first. */
export function listExpansionNotes(scope: Scope): Note[] {
  const notes = enclosingScopes(scope).flatMap(({ origin }) => origin?.() ?? []);
  if (notes.length <= 8) return notes;
  const skipped = { ...notes[4], message: `and ${notes.length - 7} more levels` };
  return [...notes.slice(0, 4), skipped, ...notes.slice(-3)];
}

/** The names that are not local to an expansion. */
export class Names {
  readonly root: Scope = {
    symbols: new Map(),
    depth: 0,
    router: EVERY_ROUTER,
    inRoutine: false,
    local: false,
  };
  private readonly tables = new Map([[EVERY_ROUTER, this.root.symbols]]);
  /** A body's declaration serves the whole program if it is the only one of its name. */
  private readonly fromBodies = new Map<number, Map<string, Symbol | "several">>();
  /** Each label that is local to a body, to explain why it is not seen outside. */
  readonly localLabels = new Set<string>();

  /** Each name that any body has had. No other need be looked for through the scopes. */
  readonly everLocal = new Set<string>();

  private tableOf(router: number): SymbolTable {
    const table = this.tables.get(router) ?? new Map<string, Symbol>();
    this.tables.set(router, table);
    return table;
  }

  declare(name: string, symbol: Symbol, scope: Scope): void {
    const isLocal = scope.local !== false && !name.endsWith("]");
    const table = isLocal ? scope.symbols : this.tableOf(scope.router);
    const first = table.get(name);
    if (first) {
      const notes = [{ ...first.span, message: "it was first declared here" }];
      const message = `${quote(name)} is declared twice; give one of them another name`;
      throw new Problem(symbol.span, message, notes);
    }
    table.set(name, symbol);
    if (!isLocal) return;
    this.everLocal.add(name);
    if (symbol.kind === "label" && scope.local === "body") {
      this.localLabels.add(name);
      return;
    }
    const shared = this.fromBodies.get(scope.router) ?? new Map<string, Symbol | "several">();
    this.fromBodies.set(scope.router, shared);
    shared.set(name, (shared.get(name) ?? symbol) === symbol ? symbol : "several");
  }

  /** The symbol that `name` means in `scope`, in the program of `router`. */
  find(name: string, scope: Scope, router: number): Symbol | undefined {
    for (let at = this.everLocal.has(name) ? scope : undefined; at?.local; at = at.parent) {
      const symbol = at.symbols.get(name);
      if (symbol) return symbol;
    }
    return this.tables.get(router)?.get(name) ?? this.root.symbols.get(name);
  }

  findInBodies(name: string, router: number): Symbol | "several" | undefined {
    return this.fromBodies.get(router)?.get(name) ?? this.fromBodies.get(EVERY_ROUTER)?.get(name);
  }

  isInSomeSection(name: string): boolean {
    return [...this.tables].some(([router, table]) => router !== EVERY_ROUTER && table.has(name));
  }

  /** Every name that `scope` sees and whose symbol passes `accepts`. */
  visible(scope: Scope, router: number, accepts: (symbol: Symbol) => boolean): string[] {
    const tables: (ReadonlyMap<string, Symbol | "several"> | undefined)[] = [];
    for (let at: Scope | undefined = scope; at?.local; at = at.parent) tables.push(at.symbols);
    for (const each of [router, EVERY_ROUTER])
      tables.push(this.tables.get(each), this.fromBodies.get(each));
    return tables.flatMap((table) =>
      [...(table ?? [])]
        .filter(([, symbol]) => symbol !== "several" && accepts(symbol))
        .map(([name]) => name),
    );
  }
}
