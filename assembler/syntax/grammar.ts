/**
 * The grammar of one line. Every directive and instruction has the same shape, so their operands
 * are checked later, where the message can say what each one takes.
 *
 *     line      label* (operation (argument ("," argument)*)? | name "=" expression)?
 *     label     ("+" | "-")? name ":"
 *     argument  text | "#"? expression ("=" operand)?
 */
import { EOF, EmbeddedActionsParser, type IToken, type TokenType } from "chevrotain";
import { BINARY_OPERATORS, type BinaryOperator, type UnaryOperator } from "../../isa/index.js";
import { LIMITS, parseInteger, quote } from "../../support/index.js";
import { Problem, type Span } from "../diagnostics.js";
import { tokenTypes } from "./lexer.js";
import { type NameNode, type Node, type Statement, joined } from "./tree.js";

export interface Grammar {
  /** Fills in `statement`, and returns the token at which the line stops making sense, if any. */
  read(tokens: IToken[], original: string, statement: Statement): IToken | undefined;
}

/** The class is defined in here, so that Chevrotain is loaded only if a line has to be parsed. */
export function createGrammar(): Grammar {
  const t = tokenTypes();

  class LineGrammar extends EmbeddedActionsParser {
    private statement!: Statement;
    /** The line as it was typed. */
    private original = "";
    private depth = 0;
    private terms = 0;

    constructor() {
      super(t.all, { skipValidations: true, maxLookahead: 1 });
      this.performSelfAnalysis();
    }

    read(tokens: IToken[], original: string, statement: Statement): IToken | undefined {
      this.input = tokens;
      this.statement = statement;
      this.original = original;
      this.depth = 0;
      this.line();
      return this.errors[0]?.token;
    }

    private readonly line = this.RULE("line", () => {
      this.MANY({
        GATE: () => this.nameIsFollowedBy(t.Colon),
        DEF: () => this.SUBRULE(this.label),
      });
      if (!this.RECORDING_PHASE && this.nameIsFollowedBy(t.Equals)) {
        this.begin(".const", this.LA(1));
      }
      this.OPTION({
        GATE: () => !this.statement.operation,
        DEF: () => {
          const first = this.OR([
            { ALT: () => this.CONSUME(t.Directive) },
            { ALT: () => this.CONSUME(t.Name) },
          ]);
          this.ACTION(() =>
            this.begin(
              first.tokenType === t.Name ? nameOf(first) : first.image.toLowerCase(),
              first,
            ),
          );
        },
      });
      this.OPTION2({
        GATE: () => this.statement.operation !== undefined,
        DEF: () => {
          this.SUBRULE(this.argument);
          this.MANY2({
            GATE: () =>
              this.LA(1).tokenType === t.Comma || this.statement.operation?.name === ".macro",
            DEF: () => {
              this.OPTION3(() => this.CONSUME(t.Comma));
              this.SUBRULE2(this.argument);
            },
          });
        },
      });
    });

    private readonly label = this.RULE("label", () => {
      const sign = this.OPTION(() => this.CONSUME(t.Sign));
      const name = this.SUBRULE(this.name);
      this.CONSUME(t.Colon);
      this.ACTION(() => {
        const span = sign ? joined(this.spanOf(sign), name.span) : name.span;
        this.statement.labels.push({ ...name, name: (sign?.image ?? "") + name.name, span });
      });
    });

    private readonly argument = this.RULE("argument", () => {
      const value = this.SUBRULE(this.operand);
      // Kept at once, so that a broken declaration still declares its name.
      this.ACTION(() => this.statement.args.push({ value }));
      const assigned = this.OPTION(() => {
        this.CONSUME(t.Equals);
        return this.SUBRULE2(this.operand);
      });
      this.ACTION(() => {
        const { args, span } = this.statement;
        if (assigned) args[args.length - 1] = { value, assigned };
        this.statement.span = joined(span, (assigned ?? value).span);
      });
    });

    private readonly operand = this.RULE("operand", (): Node => {
      this.terms = 0;
      return this.OR<Node>([
        {
          ALT: () => {
            const text = this.CONSUME(t.Text);
            return this.ACTION(() => this.stringNode(text));
          },
        },
        {
          ALT: () => {
            const hash = this.CONSUME(t.Hash);
            const value = this.SUBRULE(this.expression);
            return this.ACTION(() => ({
              kind: "literal",
              value,
              span: joined(this.spanOf(hash), value.span),
            }));
          },
        },
        { ALT: () => this.SUBRULE2(this.expression) },
      ]);
    });

    private readonly expression = this.RULE("expression", (): Node => {
      this.ACTION(() => this.descend());
      const operands = [this.SUBRULE(this.unary)];
      const operators: BinaryOperator[] = [];
      this.MANY(() => {
        operators.push(this.CONSUME(t.Infix).image as BinaryOperator);
        operands.push(this.SUBRULE2(this.unary));
      });
      let node = this.ACTION(() => byPrecedence(operands, operators));
      this.OPTION(() => {
        this.CONSUME(t.Question);
        const yes = this.SUBRULE(this.expression);
        this.CONSUME(t.Colon);
        const no = this.SUBRULE2(this.expression);
        this.ACTION(
          () =>
            (node = { kind: "choice", args: [node, yes, no], span: joined(node.span, no.span) }),
        );
      });
      this.depth--;
      return node;
    });

    private readonly unary = this.RULE("unary", (): Node => {
      const prefixes: IToken[] = [];
      this.MANY(() => {
        prefixes.push(this.CONSUME(t.Prefix));
        this.ACTION(() => this.descend());
      });
      const primary = this.SUBRULE(this.primary);
      this.depth -= prefixes.length;
      return this.ACTION(() =>
        prefixes.reduceRight<Node>((arg, prefix) => {
          const span = joined(this.spanOf(prefix), arg.span);
          return { kind: "unary", name: prefix.image as UnaryOperator, args: [arg], span };
        }, primary),
      );
    });

    private readonly primary = this.RULE("primary", (): Node => {
      this.ACTION(() => this.countTerm());
      return this.OR<Node>([
        {
          ALT: () => {
            const numeral = this.CONSUME(t.Numeral);
            return this.ACTION(() => numberNode(numeral.image, this.spanOf(numeral)));
          },
        },
        { ALT: () => this.SUBRULE(this.nameOrCall) },
        {
          ALT: () => {
            const open = this.CONSUME(t.Open);
            const inner = this.SUBRULE(this.expression);
            const close = this.CONSUME(t.Close);
            return this.ACTION(() => ({
              ...inner,
              span: joined(this.spanOf(open), this.spanOf(close)),
            }));
          },
        },
      ]);
    });

    private readonly nameOrCall = this.RULE("nameOrCall", (): Node => {
      const callee = this.SUBRULE(this.name);
      const call = this.OPTION((): Node => {
        const open = this.CONSUME(t.Open);
        const args: Node[] = [];
        this.MANY_SEP({ SEP: t.Comma, DEF: () => args.push(this.SUBRULE(this.expression)) });
        const close = this.CONSUME(t.Close);
        return this.ACTION(() => {
          const spaced = open.startOffset >= callee.span.column + callee.span.length;
          const endsInstruction =
            this.LA(1).tokenType === EOF && !this.statement.operation?.name.startsWith(".");
          const span = joined(callee.span, this.spanOf(close));
          return { kind: "call", callee, args, mayBeRemark: spaced && endsInstruction, span };
        });
      });
      return call ?? callee;
    });

    private readonly name = this.RULE("name", (): NameNode => {
      const first = this.CONSUME(t.Name);
      const indices: Node[] = [];
      let last = first;
      this.MANY(() => {
        this.CONSUME(t.OpenIndex);
        this.AT_LEAST_ONE_SEP({
          SEP: t.Comma,
          DEF: () => indices.push(this.SUBRULE(this.expression)),
        });
        last = this.CONSUME(t.CloseIndex);
      });
      return this.ACTION(() => {
        const span = joined(this.spanOf(first), this.spanOf(last));
        return { kind: "name", name: nameOf(first), indices, span };
      });
    });

    /** Looks past a name, with its sign and indices, for the token that says what it is. */
    private nameIsFollowedBy(type: TokenType): boolean {
      let at = type === t.Colon && this.LA(1).tokenType === t.Sign ? 2 : 1;
      if (this.LA(at++).tokenType !== t.Name) return false;
      for (let open = 0; open > 0 || this.LA(at).tokenType === t.OpenIndex; at++) {
        const { tokenType } = this.LA(at);
        if (tokenType === EOF) return false;
        open += Number(tokenType === t.OpenIndex) - Number(tokenType === t.CloseIndex);
      }
      this.terms = 0;
      return this.LA(at).tokenType === type;
    }

    private begin(name: string, token: IToken): void {
      const span = this.spanOf(token);
      this.statement.operation = { kind: "name", name, indices: [], span };
      this.statement.span = span;
    }

    private descend(): void {
      // The whole operand is level 0.
      if (this.depth++ <= LIMITS.nesting) return;
      throw new Problem(
        this.spanOf(this.LA(0)),
        `this expression is nested past the limit of ${LIMITS.nesting} levels`,
      );
    }

    private countTerm(): void {
      if (++this.terms <= LIMITS.expressionTerms) return;
      throw new Problem(this.spanOf(this.LA(0)), TOO_MANY_TERMS);
    }

    /** The text comes from the line as it was typed, before its characters were made plain. */
    private stringNode(token: IToken): Node {
      const { startOffset, image } = token;
      const inside = this.original.slice(startOffset + 1, startOffset + image.length - 1);
      return { kind: "string", text: inside.replace(/\\(["\\])/g, "$1"), span: this.spanOf(token) };
    }

    private spanOf({ startOffset, image }: IToken): Span {
      const { file, line } = this.statement.span;
      return { file, line, column: startOffset + 1, length: image.length };
    }
  }

  return new LineGrammar();
}

export const TOO_MANY_TERMS = `this expression is past the limit of ${LIMITS.expressionTerms} terms; name its parts, or use a .table`;

function nameOf({ image }: IToken): string {
  return image.startsWith("\\") ? image.slice(1) : image;
}

function numberNode(text: string, span: Span): Node {
  const value = parseInteger(text);
  if (value === undefined) {
    throw new Problem(
      span,
      `${quote(text)} is not a whole number; write it like 12, 0x0C, 0b1100 or B'1100'`,
    );
  }
  if (!Number.isSafeInteger(value)) {
    throw new Problem(span, `${quote(text)} is too large: expressions are exact within ±2^53`);
  }
  return { kind: "number", value, text, span };
}

/** Groups a flat run of operands and operators, left to right within a precedence. */
function byPrecedence(operands: Node[], operators: BinaryOperator[]): Node {
  let at = 0;
  const group = (least: number): Node => {
    let left = operands[at];
    while (at < operators.length && BINARY_OPERATORS[operators[at]][0] >= least) {
      const name = operators[at++];
      const right = group(BINARY_OPERATORS[name][0] + 1);
      left = { kind: "binary", name, args: [left, right], span: joined(left.span, right.span) };
    }
    return left;
  };
  return group(0);
}
