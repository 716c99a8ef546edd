/** The picture of a verification: a failing path if there is one, or else the cycle, or else the network. */
import type { Move } from "../../analysis/index.js";
import { type VerifyResult, verdictOf } from "../../commands/index.js";
import { reshapedTopology } from "../../experiments/index.js";
import { counted } from "../../support/index.js";
import { type Topology, terminalPeer } from "../../topology/index.js";
import { drawDot } from "./dot.js";
import type { Drawing, Stroke } from "./drawing.js";
import { drawSvg } from "./svg.js";

/** A source line without its comment or its padding. */
export function bareCode(text: string): string {
  return text.replace(/\s*(?:;|\/\/).*/, "").replace(/\s+/g, " ");
}

function buildStroke(move: Move, topology: Topology, packet = ""): Stroke {
  const { router, next, port, file, line, text } = move;
  return {
    router,
    port,
    class: move.class,
    caption: `Router ${topology.nameOf(router)} to ${topology.nameOf(next)}, port ${port}, class ${move.class}${packet}. ${file}:${line}: ${bareCode(text)}`,
  };
}

function buildDrawing(result: VerifyResult): Drawing {
  const { network, program, failures, sameAs, undecided, losses } = result;
  const cycle = result.cycle ?? result.livelock;
  const base = {
    topology: reshapedTopology(result.graph ?? network, result.reconfigure, result.twins),
    strokes: [],
    marks: new Map<number, string>(),
  };
  const title = (what: string): string => `${program} on ${network}: ${what}`;
  const [failure] = failures;
  if (failure) {
    const { source, destination, router, kind, file, line, text, path } = failure;
    const { outputRouter, outputPeer } = base.topology.graph;
    const exits = outputRouter.filter((_, at) => outputPeer[at] === terminalPeer(destination));
    const words = [
      [path.at(0)?.router ?? router, "source"],
      ...[...new Set(exits)].map((exit) => [exit, "destination"] as const),
      [router, kind],
    ] as const;
    for (const [at, word] of words)
      base.marks.set(at, base.marks.has(at) ? `${base.marks.get(at)}, ${word}` : word);
    const subtitle = `${kind[0].toUpperCase()}${kind.slice(1)} at router ${base.topology.nameOf(router)}. ${file}:${line}: ${bareCode(text)}`;
    return {
      ...base,
      title: title(`${source} to ${destination} is not delivered`),
      subtitle,
      strokes: path.map((move) => buildStroke(move, base.topology)),
    };
  }
  if (cycle) {
    const strokes = cycle.map((step) =>
      buildStroke(
        step,
        base.topology,
        `, for a packet from ${step.packet.source} to ${step.packet.destination}`,
      ),
    );
    return {
      ...base,
      title: title(`a cycle of ${counted(cycle.length, "channel")}`),
      subtitle: result.livelock
        ? "Packets that each hold one channel can be dropped at the next, and retried, with none arriving."
        : "Each channel can be waited for by a packet that holds the one before it.",
      strokes,
    };
  }
  if (sameAs?.difference) {
    const { source, destination, router } = sameAs.difference;
    base.marks.set(router, "they differ here");
    return {
      ...base,
      title: title(`not the same as ${sameAs.program}`),
      subtitle: `They differ on a packet from ${source} to ${destination}.`,
    };
  }
  return {
    ...base,
    title: title(verdictOf(result)),
    subtitle:
      undecided ??
      losses.at(0)?.message ??
      `Every packet is delivered, and there can be no deadlock.${result.passed ? "" : " Something else that was asked is not met."}`,
  };
}

export function drawVerification(result: VerifyResult, format: "svg" | "dot"): string {
  return (format === "dot" ? drawDot : drawSvg)(buildDrawing(result));
}
