/** The edge between two panes, which can be dragged, or moved by the arrow keys. */
import type { Signal } from "@preact/signals";
import type { JSX } from "preact";

const [LEAST, MOST, KEY_STEP] = [0.15, 0.75, 0.03];

/** `share` is the part of the window to the left of an upright splitter, or below a level one. */
export function Splitter(props: {
  label: string;
  share: Signal<number>;
  isUpright: boolean;
}): JSX.Element {
  const { label, share, isUpright } = props;
  const set = (value: number): void => void (share.value = Math.max(LEAST, Math.min(MOST, value)));
  const keys = isUpright ? ["ArrowLeft", "ArrowRight"] : ["ArrowDown", "ArrowUp"];
  return (
    <div
      class={`splitter ${isUpright ? "upright" : "level"}`}
      role="separator"
      tabIndex={0}
      aria-label={label}
      aria-orientation={isUpright ? "vertical" : "horizontal"}
      aria-valuenow={Math.round(100 * share.value)}
      onPointerDown={(event) => {
        event.preventDefault();
        event.currentTarget.setPointerCapture(event.pointerId);
      }}
      onPointerMove={({ currentTarget, pointerId, clientX, clientY }) => {
        if (currentTarget.hasPointerCapture(pointerId))
          set(isUpright ? clientX / innerWidth : 1 - clientY / innerHeight);
      }}
      onKeyDown={({ key }) =>
        keys.includes(key) && set(share.value + (key === keys[0] ? -KEY_STEP : KEY_STEP))
      }
    />
  );
}
