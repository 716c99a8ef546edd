import type { JSX } from "preact";
import { grouped } from "../../../support/index.js";
import { overlay } from "../state/overlay.js";
import { draw, painter, picture } from "../state/picture.js";
import { subject, view } from "../state/session.js";
import { pair } from "../state/workspace.js";
import { NetworkCanvas } from "./canvas.js";
import { Chooser } from "./chooser.js";
import { Transport } from "./transport.js";

function Hint(): JSX.Element {
  const hint = view.value
    ? "Click a router for its buffers"
    : pair.value.length === 1
      ? "Now click the destination"
      : "Click two terminals, or a link to fail it";
  return <span class="hint quiet grow">{hint}</span>;
}

function Caption(): JSX.Element {
  const { caption, isTrouble } = overlay.value;
  const { routers = 0, routersShown = 0 } = picture.value.output ?? {};
  const playing = { traffic: "", packet: "One packet", deadlock: "Packets that get stuck" }[
    subject.value.kind
  ];
  return (
    <div class={`corner caption ${isTrouble ? "bad" : ""}`}>
      <div>{caption || (view.value && playing)}</div>
      {routersShown < routers && (
        <div>
          {grouped(routersShown)} of {grouped(routers)} routers are shown
        </div>
      )}
    </div>
  );
}

function LoadKey(): JSX.Element | null {
  return view.value ? (
    <div class="corner key">
      idle <span class="ramp" /> always busy
    </div>
  ) : null;
}

function Absence(): JSX.Element | null {
  const { output, problem, of } = picture.value;
  if (output) return null;
  const button = <button onClick={() => void draw()}>Draw it</button>;
  const outcome = problem ? `${problem}.` : button;
  return <p class="absence quiet">{painter.isBusy.value || !of ? "Drawing…" : outcome}</p>;
}

export function NetworkPane(): JSX.Element {
  return (
    <section class="pane network" aria-label="Network">
      <div class="bar">
        <Chooser />
        <Hint />
      </div>
      <div class="stage">
        <NetworkCanvas />
        <Caption />
        <LoadKey />
        <Absence />
      </div>
      <Transport />
    </section>
  );
}
