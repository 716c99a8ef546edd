import { InputError, counted } from "../support/index.js";

/** A stretch of one source line. Lines and columns count from 1. */
export interface Span {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly length: number;
}

/** The start of a line, for a message that is about no part of it. */
export function lineStart(file: string, line = 1): Span {
  return { file, line, column: 1, length: 0 };
}

/** Another place that explains a diagnostic, such as the use of the macro that it is in. */
export interface Note extends Span {
  readonly message: string;
}

export interface Diagnostic extends Note {
  readonly severity: "error" | "warning";
  /** The whole source line. */
  readonly text: string;
  readonly notes: readonly Note[];
}

/** A mistake that abandons one line. With no message, its cause has been reported already. */
export class Problem extends Error {
  /** Rewrites the message once the whole source has been read. */
  reword?: () => string;

  constructor(
    readonly span: Span,
    message: string,
    readonly notes: readonly Note[] = [],
  ) {
    super(message);
  }
}

/** A mistake after which nothing more is assembled. */
export class FatalProblem extends Problem {}

/** A program that does not assemble. The message shows every diagnostic. */
export class AssemblyError extends InputError {
  override name = "AssemblyError";

  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(formatDiagnostics(diagnostics));
  }
}

/** Gives the notes on the macros, repeats and includes around a line. */
type Trail = () => readonly Note[];

const MOST_ERRORS = 1000;
/** Counts each expansion of a faulty line, though the line is reported once. */
const MOST_ATTEMPTS = 5000;

/** Collects diagnostics, one of each severity for a place however often it is expanded. */
export class Reporter {
  failed = false;
  private found = new Map<string, [Diagnostic["severity"], Problem, readonly Note[]]>();
  private errors = 0;
  private attempts = 0;

  error(problem: Problem, trail: Trail = () => []): void {
    this.failed = true;
    if (problem.message !== "" && this.add("error", problem, trail)) this.errors++;
    if (problem instanceof FatalProblem) return;
    if (this.errors >= MOST_ERRORS || ++this.attempts >= MOST_ATTEMPTS) {
      const span = lineStart(problem.span.file, problem.span.line);
      throw new FatalProblem(span, "too many errors; the rest of the program was not checked");
    }
  }

  warning(span: Span, message: string, trail: Trail = () => []): void {
    if (this.found.size < 2 * MOST_ERRORS) this.add("warning", new Problem(span, message), trail);
  }

  /** Whether `action` reports no error. Nothing that it reports is kept. */
  passes(action: () => void): boolean {
    const { failed, errors, attempts } = this;
    const kept = new Map(this.found);
    this.failed = false;
    try {
      action();
      return !this.failed;
    } catch (error) {
      if (error instanceof Problem) return false;
      throw error;
    } finally {
      Object.assign(this, { failed, errors, attempts, found: kept });
    }
  }

  private add(severity: Diagnostic["severity"], problem: Problem, trail: Trail): boolean {
    const { file, line, column, length } = problem.span;
    const key = `${severity} ${line} ${column} ${length} ${problem instanceof FatalProblem} ${file}`;
    if (this.found.has(key)) return false;
    this.found.set(key, [severity, problem, [...problem.notes, ...trail()]]);
    return true;
  }

  /** In source order. `files` holds each file's lines, in the order that the files were read. */
  diagnostics(files: ReadonlyMap<string, readonly string[]>): Diagnostic[] {
    const order = [...files.keys()];
    const all = [...this.found.values()].map(([severity, problem, notes], at): Diagnostic => {
      const { file, line, column, length } = problem.span;
      // Looking for the nearest name is slow in a large program, and only the first are read.
      const message = (at < 100 ? problem.reword?.() : undefined) ?? problem.message;
      const text = files.get(file)?.[line - 1] ?? "";
      return { severity, message, file, line, column, length, text, notes };
    });
    return all.sort(
      (a, b) =>
        order.indexOf(a.file) - order.indexOf(b.file) || a.line - b.line || a.column - b.column,
    );
  }
}

const WIDEST_EXCERPT = 120;

/** The source line, cut to the part around the span if it is long, and a row of marks under it. */
function excerpt({ text, line, column, length }: Diagnostic): string[] {
  const from = text.length > WIDEST_EXCERPT ? Math.max(0, column - 1 - WIDEST_EXCERPT / 2) : 0;
  const visible = (part: string): string =>
    part.replace(/\t/g, "    ").replace(/\p{Cc}/gu, "\uFFFD");
  const shown = text.slice(from, from + WIDEST_EXCERPT);
  const before = visible(shown.slice(0, column - 1 - from)).length;
  const marked = visible(shown.slice(column - 1 - from, column - 1 - from + length)).length;
  const gutter = String(line).padStart(5);
  return [
    `${gutter} | ${visible(shown).trimEnd()}`,
    `${" ".repeat(gutter.length)} | ${" ".repeat(before)}${"^".repeat(Math.max(1, marked))}`,
  ];
}

/** Diagnostics as a compiler prints them, and then a count. */
export function formatDiagnostics(diagnostics: readonly Diagnostic[]): string {
  const place = ({ file, line, column }: Span): string => `${file}:${line}:${column}`;
  const lines = diagnostics.flatMap((diagnostic) => [
    `${place(diagnostic)}: ${diagnostic.severity}: ${diagnostic.message}`,
    ...excerpt(diagnostic),
    ...diagnostic.notes.map((note) => `${place(note)}: note: ${note.message}`),
  ]);
  const counts = ["error", "warning"].flatMap((severity) => {
    const { length } = diagnostics.filter((each) => each.severity === severity);
    return length > 0 ? counted(length, severity) : [];
  });
  return [...lines, counts.join(", ")].join("\n");
}
