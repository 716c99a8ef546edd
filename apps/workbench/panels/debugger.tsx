/** Stepping, and what there is to see at each stop. */
import { signal } from "@preact/signals";
import type { JSX } from "preact";
import { handlerChart } from "../../../emulator/index.js";
import { inputControllerChart } from "../../../router/index.js";
import { hex, joined } from "../../../support/index.js";
import { IconButton, Region, Table } from "../shell/controls.js";
import { TextInput } from "../shell/text-input.js";
import { picture } from "../state/picture.js";
import { FASTEST, command, debugSubject, inspect, isPlaying, play } from "../state/player.js";
import { tab } from "../state/preferences.js";
import {
  TRAFFIC,
  isOpen,
  isStale,
  message,
  packetSubject,
  subject,
  view,
} from "../state/session.js";
import { pair } from "../state/workspace.js";
import type { HandlerView, View } from "../worker/view.js";
import { FLOW_LAYOUT, HANDLER_LAYOUT } from "./chart-layouts.js";
import { type BufferRow, Ports } from "./ports.js";
import { Statechart } from "./statechart.js";

/** The buffer whose statechart the user has asked for, as `port vc`, and what was on show then. */
const chosen = signal<{ key?: string; during?: View }>({});
const keyOf = ({ port, vc }: BufferRow): string => `${port} ${vc}`;

interface Stepper {
  readonly label: string;
  readonly key: string;
  readonly titles: readonly [backward: string, forward: string];
  readonly forward: () => void;
  readonly backward: () => void;
}

function showing(move: () => unknown): () => void {
  return () => {
    if (tab.value !== "Console") tab.value = "Debugger";
    move();
  };
}

/** A pair of buttons, which run the debugger's command `name` and its reverse. */
function stepper(label: string, key: string, name: string, titles: [string, string]): Stepper {
  const forward = showing(() => (name === "continue" ? play(FASTEST) : command(name)));
  return { label, key, titles, forward, backward: showing(() => command(`reverse-${name}`)) };
}

export const STEPPERS = [
  stepper("Instruction", "F7", "step", ["Back one instruction", "Step one instruction"]),
  stepper("Router", "F8", "next", ["Back one router", "On to the next router"]),
  stepper("Cycle", "F6", "cycle", ["Back one cycle", "Step one cycle"]),
  stepper("Breakpoint", "F4", "continue", ["Continue backwards", "Continue"]),
];

function Subjects(): JSX.Element {
  const packet = packetSubject(pair.value);
  const hasPair = packet !== TRAFFIC;
  return (
    <select
      aria-label="What to run"
      value={subject.value.kind}
      onChange={(event) => debugSubject(event.currentTarget.value === "packet" ? packet : TRAFFIC)}
    >
      <option value="traffic">All the traffic</option>
      <option value="packet" disabled={!hasPair}>
        One packet{hasPair && `, ${pair.value.join(" to ")}`}
      </option>
      {subject.value.kind === "deadlock" && <option value="deadlock">The deadlock</option>}
    </select>
  );
}

export function DebuggerTools(): JSX.Element {
  return (
    <div class="row tools">
      <Subjects />
      <button onClick={() => command("restart")}>Restart</button>
      {STEPPERS.map(({ label, key, titles, forward, backward }) => (
        <div key={label} class="stepper">
          <IconButton icon="back" label={titles[0]} shortcut={`Shift+${key}`} onClick={backward} />
          {label}
          <IconButton icon="forward" label={titles[1]} shortcut={key} onClick={forward} />
        </div>
      ))}
      <button
        title="On to just after this router's OUT"
        disabled={!view.value?.handler}
        onClick={() => command("finish")}
      >
        Finish
      </button>
    </div>
  );
}

function Registers({ handler }: { handler: HandlerView | undefined }): JSX.Element {
  if (!handler)
    return (
      <p class="quiet">
        Registers show while a handler is at work. Step one instruction to come to one.
      </p>
    );
  return (
    <Table headings={["Register", "Value", "Hex"]}>
      {handler.registers.map(({ register, name, value, changed }) => (
        <tr key={register} class={changed ? "changed" : ""}>
          <th scope="row" title={name}>
            <span class="quiet">{register}</span> {name !== register && name}
          </th>
          <td>
            <TextInput
              aria-label={`Value of ${name}`}
              value={value}
              onText={(text) => text.trim() && command(`set ${register} = ${text}`)}
            />
          </td>
          <td>
            <code>{hex(value, 1)}</code>
          </td>
        </tr>
      ))}
      <tr>
        <th scope="row" class="quiet">
          condition
        </th>
        <td colSpan={2}>{handler.condition}</td>
      </tr>
    </Table>
  );
}

/** The buffer whose statechart is shown. The user's choice gives way to the handler's packet once the run has moved. */
function bufferToShow({ router: { buffers }, handler, focus }: View): BufferRow | undefined {
  const asked = buffers.find((buffer) => keyOf(buffer) === chosen.value.key);
  return (
    (chosen.value.during === view.value ? asked : undefined) ??
    buffers.find(
      ({ port, packets }) => port === handler?.inport && packets[0] === handler.packet,
    ) ??
    asked ??
    buffers.find(({ packets }) => packets[0] === focus && focus !== undefined) ??
    buffers.find(({ packets }) => packets.length > 0) ??
    buffers.at(0)
  );
}

function Message(): JSX.Element {
  if (isStale.value)
    return (
      <p class="message" role="status">
        The program has changed, so the next move starts again.{" "}
        <button class="link" onClick={() => command("reload")}>
          Go on from here with it
        </button>
      </p>
    );
  const lines = message.value.slice(0, 3).map((line) => line.trim());
  const hint = "Press Play, or step. Click beside a line's number for a breakpoint.";
  return (
    <p class="message" role="status" aria-busy={isPlaying.value} title={message.value.join("\n")}>
      {joined("  ·  ", lines) || (isOpen.value ? "Starting…" : hint)}
    </p>
  );
}

export function DebuggerPanel(): JSX.Element {
  const { handler, router } = view.value ?? {};
  const buffer = view.value && bufferToShow(view.value);
  const isRouting = router?.buffers.some(
    ({ port, state }) => port === buffer?.port && state === "routing",
  );
  const onRouter = (text: string, isValid: boolean): void => {
    if (text !== "" && isValid) inspect(Number(text));
  };
  const ownHandler = buffer && buffer.port !== handler?.inport ? undefined : handler;
  return (
    <>
      <Message />
      <Region label="Registers" class="registers">
        <Registers handler={handler} />
      </Region>
      <Region label="Buffers and credits" class="ports">
        {router ? (
          <>
            <label class="router-number">
              Router
              <TextInput
                isNumber
                min={0}
                max={(picture.value.output?.routers ?? 2 ** 20) - 1}
                value={router.router}
                onText={onRouter}
              />
            </label>
            <Ports
              router={router}
              shown={buffer}
              onChoose={(each) => (chosen.value = { key: keyOf(each), during: view.value })}
            />
          </>
        ) : (
          <p class="quiet">A router's buffers and credits show during a run.</p>
        )}
      </Region>
      <figure class="handler-chart">
        <figcaption>Handler{buffer && ` of input ${buffer.port}`}</figcaption>
        <Statechart
          machine={handlerChart()}
          layout={HANDLER_LAYOUT}
          label="Handler"
          active={ownHandler?.state ?? (router && (isRouting ? "normal.operating" : "normal.idle"))}
        />
      </figure>
      <figure class="flow-chart">
        <figcaption>
          {buffer ? `Input ${buffer.port}, virtual channel ${buffer.vc}` : "Input controller"}
        </figcaption>
        <Statechart
          machine={inputControllerChart()}
          layout={FLOW_LAYOUT}
          label="Input controller"
          active={buffer?.state}
        />
      </figure>
    </>
  );
}
