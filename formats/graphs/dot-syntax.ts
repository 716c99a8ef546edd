/** The DOT language, as Graphviz's "DOT Language" page gives it. The grammar is built when it is first needed. */
import {
  EOF,
  EmbeddedActionsParser,
  type IToken,
  Lexer,
  type TokenType,
  createToken,
} from "chevrotain";
import { LIMITS, quote } from "../../support/index.js";
import type { Draft } from "./draft.js";

export interface Word {
  readonly text: string;
  readonly line: number;
}

export type Attributes = Map<string, Word>;

/** Nodes, or a subgraph. */
export type End =
  { readonly nodes: Word[] } | { readonly body: Statement[]; readonly name?: string };

export type Statement =
  | { readonly defaults: string; readonly attributes: Attributes }
  /** An edge from each end to the next, if there are several. */
  | { readonly ends: End[]; readonly arrows: Word[]; readonly attributes: Attributes };

export interface DotGraph {
  readonly isStrict: boolean;
  readonly isDirected: boolean;
  readonly body: Statement[];
}

function html(text: string, offset: number): [string] | null {
  for (let at = offset, depth = 0; text[offset] === "<" && at < text.length; at++)
    if ((depth += Number(text[at] === "<") - Number(text[at] === ">")) === 0)
      return [text.slice(offset, at + 1)];
  return null;
}

function createTokens(): Record<string, TokenType> {
  const Id = createToken({ name: "Id", pattern: Lexer.NA });
  const id = (name: string, pattern: RegExp | typeof html): TokenType =>
    createToken({ name, pattern, categories: Id, line_breaks: true });
  const Name = id("Name", /[A-Za-z_\u00A1-\uFFFF][\w\u00A1-\uFFFF]*/);
  const keyword = (name: string, pattern: RegExp): TokenType =>
    createToken({ name, pattern, longer_alt: Name });
  const marks = [..."{}[]=,;:+"].map((mark) => createToken({ name: mark, pattern: mark }));
  const all = [
    createToken({
      name: "Space",
      pattern: /\s+|(?:\/\/|#).*|\/\*[\s\S]*?\*\//,
      group: Lexer.SKIPPED,
      line_breaks: true,
    }),
    createToken({ name: "Arrow", pattern: /--|->|[\u2013\u2014]>?/ }),
    id("Text", /"[^"\\]*(?:\\[\s\S][^"\\]*)*"|[\u201C\u201D][^\u201C\u201D\n]*[\u201C\u201D]/),
    keyword("Strict", /strict/i),
    keyword("Graph", /graph/i),
    keyword("Digraph", /digraph/i),
    keyword("Subgraph", /subgraph/i),
    keyword("Defaults", /node|edge/i),
    Name,
    // Graphviz would split `1a` in two, with a warning.
    id("Numeral", /-?(?:\.\d+|\d+(?:\.\d*)?)\w*/),
    id("Html", html),
    ...marks,
    Id,
  ];
  return Object.fromEntries(all.map((token) => [token.name, token]));
}

function wordOf({ image, tokenType, startLine = 1 }: IToken): Word {
  const isWrapped = tokenType.name === "Text" || tokenType.name === "Html";
  const text = isWrapped ? image.slice(1, -1).replace(/\\\n|\\(")/g, "$1") : image;
  return { text, line: startLine };
}

class DotGrammar extends EmbeddedActionsParser {
  readonly lexer: Lexer;
  private readonly t: Record<string, TokenType>;

  constructor(tokens = createTokens()) {
    super(Object.values(tokens), { skipValidations: true, maxLookahead: 1 });
    this.t = tokens;
    this.lexer = new Lexer(Object.values(tokens), {
      positionTracking: "onlyStart",
      skipValidations: true,
      safeMode: true,
      recoveryEnabled: false,
    });
    this.performSelfAnalysis();
  }

  readonly graph = this.RULE("graph", (): DotGraph => {
    const { t } = this;
    const isStrict = this.OPTION(() => this.CONSUME(t.Strict)) !== undefined;
    const isDirected = this.OR([
      { ALT: () => (this.CONSUME(t.Graph), false) },
      { ALT: () => (this.CONSUME(t.Digraph), true) },
    ]);
    this.OPTION2(() => this.SUBRULE(this.word));
    const body = this.SUBRULE(this.block);
    this.OPTION3(() => this.CONSUME(t[";"]));
    return { isStrict, isDirected, body };
  });

  private readonly block = this.RULE("block", (): Statement[] => {
    const { t } = this;
    const body: Statement[] = [];
    this.CONSUME(t["{"]);
    this.MANY(() =>
      this.OR([
        { ALT: () => void this.CONSUME(t[";"]) },
        { GATE: () => this.LA(2).tokenType === t["="], ALT: () => void this.SUBRULE(this.setting) },
        { ALT: () => void body.push(this.SUBRULE(this.defaults)) },
        { ALT: () => void body.push(this.SUBRULE(this.chain)) },
      ]),
    );
    this.CONSUME(t["}"]);
    return body;
  });

  private readonly defaults = this.RULE("defaults", (): Statement => {
    const { image } = this.OR([
      { ALT: () => this.CONSUME(this.t.Graph) },
      { ALT: () => this.CONSUME(this.t.Defaults) },
    ]);
    return {
      defaults: this.ACTION(() => image.toLowerCase()),
      attributes: this.SUBRULE(this.attributes),
    };
  });

  private readonly chain = this.RULE("chain", (): Statement => {
    const [ends, arrows] = [[this.SUBRULE(this.end)], [] as Word[]];
    this.MANY(() => {
      arrows.push(wordOf(this.CONSUME(this.t.Arrow)));
      ends.push(this.SUBRULE2(this.end));
    });
    return { ends, arrows, attributes: this.SUBRULE(this.attributes) };
  });

  private readonly end = this.RULE("end", (): End => {
    const { t } = this;
    const nodes: Word[] = [];
    const node = (): void => {
      nodes.push(this.SUBRULE(this.word));
      // A port says where on a node's outline to draw an edge.
      this.MANY(() => (this.CONSUME(t[":"]), this.SUBRULE2(this.word)));
    };
    const subgraph = (): End => {
      const name = this.OPTION(
        () => (this.CONSUME(t.Subgraph), this.OPTION2(() => this.SUBRULE3(this.word))),
      );
      return { name: name?.text, body: this.SUBRULE(this.block) };
    };
    return this.OR([
      { ALT: () => (this.AT_LEAST_ONE_SEP({ SEP: t[","], DEF: node }), { nodes }) },
      { ALT: subgraph },
    ]);
  });

  private readonly attributes = this.RULE("attributes", (): Attributes => {
    const { t } = this;
    const attributes: Attributes = new Map();
    this.MANY(() => {
      this.CONSUME(t["["]);
      this.MANY2(() =>
        this.OR([
          { ALT: () => void this.CONSUME(t[","]) },
          { ALT: () => void this.CONSUME(t[";"]) },
          {
            ALT: () => {
              const setting = this.SUBRULE(this.setting);
              this.ACTION(() => attributes.set(setting[0].text.toLowerCase(), setting[1]));
            },
          },
        ]),
      );
      this.CONSUME(t["]"]);
    });
    return attributes;
  });

  private readonly setting = this.RULE("setting", (): [Word, Word] => {
    const key = this.SUBRULE(this.word);
    this.CONSUME(this.t["="]);
    return [key, this.SUBRULE2(this.word)];
  });

  private readonly word = this.RULE("word", (): Word => {
    const parts: Word[] = [];
    this.AT_LEAST_ONE_SEP({
      SEP: this.t["+"],
      DEF: () => void parts.push(wordOf(this.CONSUME(this.t.Id))),
    });
    return { text: parts.map(({ text }) => text).join(""), line: parts[0].line };
  });
}

let grammar: DotGrammar | undefined;

export function parseDot(text: string, draft: Draft): DotGraph {
  grammar ??= new DotGrammar();
  const { tokens, errors } = grammar.lexer.tokenize(text);
  for (const { offset, line = 1 } of errors)
    draft.refuse(
      line,
      /["<]/.test(text[offset]) || text.startsWith("/*", offset)
        ? `what begins with ${text[offset] === "/" ? "/*" : text[offset]} here is never closed`
        : `found ${quote(text[offset])}; in DOT, write a link as a -- b, and put a name with such a character in double quotation marks`,
    );
  if (tokens.length === 0)
    draft.refuse(1, "the file is empty; write a graph, as in graph { a -- b }");
  let depth = 0;
  for (const { image, startLine = 1 } of tokens)
    if ((depth += Number(image === "{") - Number(image === "}")) > LIMITS.nesting)
      draft.refuse(startLine, `subgraphs are nested past the limit of ${LIMITS.nesting} levels`);
  grammar.input = tokens;
  const graph = grammar.graph();
  const token = grammar.errors.at(0)?.token;
  grammar.input = [];
  if (!token) return graph;
  return token.tokenType === EOF
    ? draft.refuse(
        tokens.at(-1)?.startLine ?? 1,
        "the file ends before the } that closes its graph",
      )
    : draft.refuse(
        token.startLine ?? 1,
        `${quote(token.image)} is out of place; a DOT file holds one graph, as in graph { a -- b [latency=2]; b -- c }`,
      );
}
