/** Gives one program's registers their numbers. */
import {
  type Expression,
  type LoadedRegister,
  type Program,
  printExpression,
} from "../../isa/index.js";
import { LIMITS, quote, upTo } from "../../support/index.js";
import { Problem, type Span } from "../diagnostics.js";
import type { RegisterSymbol } from "../expand/scope.js";

/** A register that the program names by its number, or one that it declares. */
export type RegisterUse = number | RegisterSymbol;

export function loadedRegister(
  { name, value, span }: RegisterSymbol,
  register: number,
): LoadedRegister {
  return { name, register, value, source: { file: span.file, line: span.line } };
}

export class RegisterAllocator {
  private readonly literals = new Map<string, RegisterSymbol>();
  private readonly named = new Set<number>();
  private readonly numbers = new Map<RegisterSymbol, number>();

  /** `symbols` are the declared registers, headers first. Each `#value` is added to them. */
  constructor(private readonly symbols: RegisterSymbol[]) {}

  /** Keeps the allocator away from a register that the program names by number. */
  reserve(register: number): number {
    this.named.add(register);
    return register;
  }

  /** The constant register that holds `value`, shared by all who need the same. */
  literal(value: Expression, span: Span): RegisterSymbol {
    const name = `#${printExpression(value)}`;
    let symbol = this.literals.get(name);
    if (!symbol) {
      symbol = { kind: "register", role: "constant", name, span, value };
      this.literals.set(name, symbol);
      this.symbols.push(symbol);
    }
    return symbol;
  }

  /** Numbers every register in the order declared, from R1 up and then R0. */
  allocate(): void {
    const owners = new Map<number, RegisterSymbol>();
    for (const symbol of this.symbols) {
      if (symbol.fixed === undefined) continue;
      const owner = owners.get(symbol.fixed);
      if (owner) {
        throw new Problem(
          symbol.span,
          `R${symbol.fixed} already holds the ${owner.role} ${quote(owner.name)}; choose another register`,
        );
      }
      owners.set(symbol.fixed, symbol);
      this.numbers.set(symbol, this.reserve(symbol.fixed));
    }
    const free = [...upTo(LIMITS.registers).slice(1), 0].filter((each) => !this.named.has(each));
    this.symbols
      .filter(({ fixed }) => fixed === undefined)
      .forEach((symbol, at, all) => {
        if (at < free.length) return void this.numbers.set(symbol, free[at]);
        const needed = this.named.size + all.length;
        throw new Problem(
          symbol.span,
          `the program needs ${needed} registers, past the handler's limit of ${LIMITS.registers}; each .const and each different #value takes one`,
        );
      });
  }

  numberOf(use: RegisterUse): number {
    return typeof use === "number" ? use : (this.numbers.get(use) ?? 0);
  }

  /** What each register is for, as an image records it. */
  describe(): Pick<Program, "constants" | "states" | "scratch"> {
    const withRole = (role: RegisterSymbol["role"]): RegisterSymbol[] =>
      this.symbols.filter((symbol) => symbol.role === role);
    const loaded = (symbol: RegisterSymbol): LoadedRegister =>
      loadedRegister(symbol, this.numberOf(symbol));
    return {
      constants: withRole("constant").map(loaded),
      states: withRole("state").map((symbol) => ({ ...loaded(symbol), count: symbol.count ?? 1 })),
      scratch: withRole("scratch").map((symbol) => ({
        name: symbol.name,
        register: this.numberOf(symbol),
      })),
    };
  }
}
