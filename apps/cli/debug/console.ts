/** Reads the debugger's commands from a terminal, a pipe or a script, and prints what they give. */
import { createInterface } from "node:readline";
import {
  LoneTarget,
  NetworkTarget,
  type Output,
  type PausableWork,
  QUIT,
  type Session,
  parseCommand,
  completions,
  finishInSlices,
  whereLines,
} from "../../../debugger/index.js";
import { cautionsFor, programName } from "../../../experiments/index.js";
import { errorText } from "../../../reports/index.js";
import { InputError } from "../../../support/index.js";
import { networkName } from "../../../topology/index.js";
import { printUnset, printWarnings } from "../host/errors.js";
import { ProgressLine, nextTurn } from "../host/progress.js";
import { onStop } from "../host/signals.js";
import {
  EXIT,
  isOutputRead,
  isTerminal,
  print,
  printError,
  printJson,
  writeOutput,
} from "../host/terminal.js";

const PROMPT = "(flitwork) ";

export class Console {
  private hasQuit = false;
  private hasFailed = false;
  private isBusy = false;
  private isInterrupted = false;
  private wasStopped = false;
  /** The command that an empty line repeats. */
  private repeated = "";
  /** With `--json`, an entry for each command. */
  private readonly transcript: object[] | undefined;

  constructor(
    private readonly session: Session,
    asJson: boolean,
  ) {
    this.transcript = asJson ? [] : undefined;
    const opening = [...this.introduction(), ...whereLines(session.debug)];
    if (!asJson) print(opening);
  }

  /** `origin` says where a line that was not typed is from. Such a line is echoed, and an error in it sets the exit code. */
  async execute(line: string, origin?: string): Promise<void> {
    const text = line.trim();
    this.repeated = "";
    if (this.hasQuit || text === "" || /^(?:#|;|\/\/)/.test(text)) return;
    if (origin !== undefined && !this.transcript) print(PROMPT + text);
    [this.isBusy, this.isInterrupted] = [true, false];
    try {
      const [command, argument] = parseCommand(text);
      this.hasQuit = command === QUIT;
      const work = command.run(this.session, argument);
      this.show(text, "next" in work ? await this.finish(work) : work);
      if (command.repeats) this.repeated = command.name === "list" ? command.name : text;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.hasFailed ||= origin !== undefined;
      this.transcript?.push({ command: text, error: error.message });
      printError(errorText(error, origin));
    } finally {
      this.isBusy = false;
      this.hasQuit ||= !isOutputRead();
    }
  }

  /** Ctrl-C pauses the command that is under way, and skips the rest. */
  async runScript(lines: readonly string[], file: string): Promise<void> {
    const stopListening = onStop(() => (this.wasStopped = this.isInterrupted = true));
    try {
      for (const [at, line] of lines.entries()) {
        await this.execute(line.trim() || this.repeated, `${file}:${at + 1}`);
        await nextTurn();
        if (this.wasStopped) return printError(`Stopped at ${file}:${at + 1}.`);
      }
    } finally {
      stopListening();
    }
  }

  async readInput(): Promise<void> {
    if (this.hasQuit) return;
    const isTyped = process.stdin.isTTY && isTerminal(1) && !this.transcript;
    const reader = createInterface({
      input: process.stdin,
      ...(isTyped && {
        output: process.stdout,
        completer: (line: string) => completions(this.session, line),
      }),
      prompt: PROMPT,
      historySize: 1000,
      crlfDelay: Infinity,
    });
    let isOpen = true;
    const prompt = (): void => void (isTyped && isOpen && reader.prompt());
    reader.on("close", () => (isOpen = false));
    reader.on("SIGINT", () => {
      if (this.pause()) return;
      reader.write(null, { ctrl: true, name: "e" });
      reader.write(null, { ctrl: true, name: "u" });
      writeOutput("\nTo leave, type quit.\n");
      prompt();
    });
    prompt();
    let count = 0;
    for await (const line of reader) {
      await this.execute(line.trim() || this.repeated, isTyped ? undefined : `line ${++count}`);
      if (this.hasQuit) break;
      prompt();
    }
    reader.close();
    if (isTyped && !this.hasQuit) writeOutput("\n");
  }

  /** Returns the exit code. */
  close(): number {
    if (this.transcript) printJson({ commands: this.transcript });
    if (this.wasStopped) return EXIT.interrupted;
    return this.hasFailed ? EXIT.badInput : this.session.isAtFault ? EXIT.fault : EXIT.done;
  }

  private introduction(): string[] {
    const { target } = this.session.debug;
    if (target instanceof LoneTarget) {
      printWarnings(target.lone.warnings);
      printUnset([...target.lone.unset]);
    }
    if (!(target instanceof NetworkTarget)) return ["Type help for the commands."];
    const { experiment, warnings, notes } = target.prepared;
    printWarnings(warnings);
    for (const caution of cautionsFor(target.prepared)) printError(`warning: ${caution}`);
    return [
      `${networkName(experiment.network)}, routed by ${programName(experiment.program)}. Type help for the commands.`,
      ...notes,
    ];
  }

  /** Says whether there was anything to pause. */
  private pause(): boolean {
    return (this.isInterrupted = this.isBusy);
  }

  private async finish(work: PausableWork<Output>): Promise<Output> {
    const { target } = this.session.debug;
    const total = (): number =>
      target instanceof NetworkTarget ? target.simulation.window.span.end : 0;
    const progress = new ProgressLine();
    const pause = (): boolean => this.pause();
    process.on("SIGINT", pause);
    try {
      return await finishInSlices(work, async (cycle) => {
        progress.show("simulating cycles", cycle, total());
        await nextTurn();
        return this.isInterrupted;
      });
    } finally {
      process.off("SIGINT", pause);
      progress.clear();
    }
  }

  private show(command: string, output: Output): void {
    const { lines, data } = "lines" in output ? output : { lines: output, data: undefined };
    const { position, snapshot } = this.session.debug;
    const { packet, router, inport } = snapshot?.visit ?? {};
    const at = {
      cycle: position.cycle,
      packet,
      router,
      inport,
      step: snapshot?.position.step,
      file: snapshot?.next?.file,
      line: snapshot?.next?.line,
    };
    if (this.transcript) this.transcript.push({ command, output: lines, data, at });
    else if (lines.length > 0) print(lines);
  }
}
