/** The macros, repeats and includes that each word came from. An image does not keep these, so only fresh code has them. */
import type { Code, SourceLine } from "../../isa/index.js";
import { type Scope, enclosingScopes } from "../expand/scope.js";

export interface Expansion extends SourceLine {
  /** As in a diagnostic's note. */
  readonly message: string;
  /** The word is the first of this expansion. */
  readonly beginsHere: boolean;
}

const scopesOfCode = new WeakMap<Code["lines"], readonly Scope[]>();
/** Keyed by the word's entry in `lines`, which it keeps when it is linked into other code. */
const scopeOfWord = new WeakMap<SourceLine, Scope>();

export function rememberScopes({ lines }: Code, scopes: readonly Scope[]): void {
  scopesOfCode.set(lines, scopes);
  scopes.forEach((scope, address) => scope.depth > 0 && scopeOfWord.set(lines[address], scope));
}

/** The expansions that produced a word, innermost first. */
export function expansionsAt({ lines }: Code, address: number): Expansion[] {
  const scopes = scopesOfCode.get(lines) ?? [];
  const before = enclosingScopes(scopes[address - 1]);
  return enclosingScopes(scopes[address]).flatMap((scope) => {
    if (!scope.origin) return [];
    const { file, line, message } = scope.origin();
    return [{ file, line, message, beginsHere: !before.includes(scope) }];
  });
}

/** The uses of macros that gave the word which has this entry of `lines`. Innermost first. */
export function listMacroUses(word: SourceLine): (SourceLine & { readonly macro: string })[] {
  return enclosingScopes(scopeOfWord.get(word)).flatMap(({ origin, macro }) => {
    if (!origin || macro === undefined) return [];
    const { file, line } = origin();
    return [{ file, line, macro }];
  });
}
