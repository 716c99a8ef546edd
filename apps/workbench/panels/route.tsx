/** One packet's way through the empty network, and the ports that it may take. */
import type { JSX } from "preact";
import type { RouteResult } from "../../../commands/route/route.js";
import { createNamer, peerText } from "../../../experiments/index.js";
import { LIMITS, counted } from "../../../support/index.js";
import { Findings, Region } from "../shell/controls.js";
import { TextInput } from "../shell/text-input.js";
import { checked } from "../state/analysis.js";
import { debugPacket } from "../state/player.js";
import { pair } from "../state/workspace.js";
import { LineLink, MoveTable } from "./moves.js";

function End({ label, at }: { label: string; at: 0 | 1 }): JSX.Element {
  const onText = (text: string, isValid: boolean): void => {
    if (!isValid || text === "") return;
    const [source = 0, ...rest] = pair.value;
    pair.value = at === 0 ? [Number(text), ...rest] : [source, Number(text)];
  };
  return (
    <label>
      {label}
      <TextInput
        isNumber
        isLive
        min={0}
        max={LIMITS.terminals}
        value={pair.value[at] ?? ""}
        onText={onText}
      />
    </label>
  );
}

function Outcome({ fault, hops, latency, misdeliveredTo, routerNames }: RouteResult): JSX.Element {
  if (misdeliveredTo !== undefined)
    return (
      <p role="status">
        <strong class="bad">Misdelivered</strong> to terminal {misdeliveredTo} by a jammed switch.
      </p>
    );
  return fault ? (
    <p role="status">
      <strong class="bad">Not delivered.</strong> At router{" "}
      {createNamer({ routerNames })(fault.router)}, <LineLink place={fault} />: {fault.kind}:{" "}
      {fault.message}.
    </p>
  ) : (
    <p role="status">
      Delivered in {counted(hops, "hop")}
      {latency !== null && ` and ${counted(latency, "cycle")}`}, in an empty network.
    </p>
  );
}

export function RoutePanel(): JSX.Element {
  const { route, routeProblem, network, isAssembled } = checked.value.output ?? {};
  const nameOf = createNamer(route ?? {});
  const hint =
    isAssembled !== false
      ? "Click two terminals on the network, or type their numbers."
      : "The program must assemble first.";
  return (
    <>
      <Region label="The route" class="wide">
        <div class="row">
          <End label="From" at={0} />
          <End label="To" at={1} />
          <button
            disabled={!route}
            onClick={() => route && debugPacket(route.source, route.destination)}
          >
            Step through this packet
          </button>
          {route ? (
            <Outcome {...route} />
          ) : (
            <p class={routeProblem ? "bad" : "quiet"}>{routeProblem ?? hint}</p>
          )}
        </div>
        <MoveTable
          moves={route?.path ?? []}
          columns={{
            Router: ({ router }) => nameOf(router),
            Input: ({ inport }) => inport,
            Output: ({ port, peer, askedPort }) =>
              `${port}, to ${peerText(peer, nameOf)}${askedPort === undefined ? "" : ` (jammed; ${askedPort} was asked for)`}`,
            Class: (hop) => hop.class,
            Instructions: ({ instructions }) => instructions,
          }}
        />
      </Region>
      {network && (
        <Region label="Ports and names">
          <h3>{network.summary}</h3>
          <Findings rows={network.ports.map(({ port, meaning }) => [`Port ${port}`, meaning])} />
          <h3>Names that a program can use</h3>
          <Findings
            rows={network.names.map(({ usage, meaning, value }) => [
              value === undefined ? usage : `${usage} = ${value}`,
              meaning,
            ])}
          />
        </Region>
      )}
    </>
  );
}
