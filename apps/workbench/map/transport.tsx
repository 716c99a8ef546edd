/** Play, and the timeline. */
import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { grouped } from "../../../support/index.js";
import { Icon, IconButton } from "../shell/controls.js";
import { FASTEST, SPEEDS, isPlaying, pause, seek, speed, togglePlay } from "../state/player.js";
import { endSession, frame, isBusy, isOpen, progress } from "../state/session.js";

function Timeline(): JSX.Element {
  /** The cycle that the user has dragged to, which the run may not have reached yet. */
  const sought = useSignal<number | undefined>(undefined);
  const { cycle = 0, lastCycle = 0 } = frame.value ?? {};
  const shown = (isBusy.value && !isPlaying.value ? sought.value : undefined) ?? cycle;
  if (!isBusy.value && sought.peek() !== undefined) sought.value = undefined;
  return (
    <>
      <input
        class="grow"
        type="range"
        aria-label="Timeline"
        min={0}
        max={Math.max(1, lastCycle)}
        value={shown}
        disabled={!frame.value}
        onInput={({ currentTarget }) => {
          seek(currentTarget.valueAsNumber);
          sought.value = currentTarget.valueAsNumber;
        }}
      />
      <span class="cycle">Cycle {grouped(progress.value?.done ?? cycle)}</span>
    </>
  );
}

export function Transport(): JSX.Element {
  return (
    <div class="bar transport">
      <button class="primary play" title="Ctrl+Enter" onClick={togglePlay}>
        <Icon name={isPlaying.value ? "pause" : "play"} />
        {isPlaying.value ? "Pause" : "Play"}
      </button>
      <Timeline />
      <select
        aria-label="Speed"
        value={speed.value}
        onChange={(event) => (speed.value = Number(event.currentTarget.value))}
      >
        {SPEEDS.map((each) => (
          <option key={each} value={each}>
            {each === FASTEST ? "Fastest" : `${grouped(each)} cycles/s`}
          </option>
        ))}
      </select>
      <IconButton
        icon="close"
        label="End the run"
        disabled={!isOpen.value}
        onClick={() => (pause(), endSession())}
      />
    </div>
  );
}
