/** One packet's way through the empty network, and the ports that it may take. */
import type { JSX } from "preact";
import type { RouteResult } from "../../../experiments/index.js";
import { counted } from "../../../support/index.js";
import { Findings, Region } from "../shell/controls.js";
import { checked } from "../state/analysis.js";
import { debugSubject } from "../state/player.js";
import { packetSubject } from "../state/session.js";
import { pair } from "../state/work.js";
import { LineLink, MoveTable } from "./moves.js";

function End({ label, at }: { label: string; at: 0 | 1 }): JSX.Element {
  const onInput = ({
    currentTarget: { valueAsNumber, validity },
  }: {
    currentTarget: HTMLInputElement;
  }): void => {
    if (!validity.valid || Number.isNaN(valueAsNumber)) return;
    const [source = 0, ...rest] = pair.value;
    pair.value = at === 0 ? [valueAsNumber, ...rest] : [source, valueAsNumber];
  };
  return (
    <label>
      {label}
      <input type="number" min={0} max={2 ** 20} value={pair.value[at] ?? ""} onInput={onInput} />
    </label>
  );
}

function Outcome({ route: { fault, hops, latency } }: { route: RouteResult }): JSX.Element {
  return fault ? (
    <p role="status">
      <strong class="bad">Not delivered.</strong> At router {fault.router},{" "}
      <LineLink place={fault} />: {fault.kind}: {fault.message}.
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
  const hint = isAssembled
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
            onClick={() => route && debugSubject(packetSubject(route.source, route.destination))}
          >
            Step through this packet
          </button>
          {route ? (
            <Outcome route={route} />
          ) : (
            <p class={routeProblem ? "bad" : "quiet"}>{routeProblem ?? hint}</p>
          )}
        </div>
        <MoveTable
          moves={route?.path ?? []}
          columns={{
            Router: ({ router }) => router,
            Input: ({ inport }) => inport,
            Output: ({ port, peer }) => `${port}, to ${peer}`,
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
