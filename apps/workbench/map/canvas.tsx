/** The picture on two canvases, so that moving flits do not repaint the network. It pans and zooms. */
import { batch, computed, effect, signal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { counted } from "../../../support/index.js";
import type { Point } from "../../../topology/index.js";
import { IconButton } from "../shell/controls.js";
import { checked } from "../state/analysis.js";
import { overlay, pointedAt } from "../state/overlay.js";
import { picture } from "../state/picture.js";
import { theme } from "../state/preferences.js";
import { frame, view } from "../state/session.js";
import { network, pair } from "../state/workspace.js";
import { paintFlits, paintNetwork, paintWords } from "./paint.js";
import { Pen, readPalette } from "./pen.js";
import { type Target, activate, describeTarget, targetAt } from "./targets.js";
import { type Viewport, fitted, panned, pointAt, zoomed } from "./viewport.js";

const [ZOOM_STEP, KEY_PIXELS, DRAG_PIXELS] = [1.3, 48, 4];

const size = signal<Point>([0, 0]);
/** The viewport that the user has panned or zoomed to. Without one, the picture is fitted to the pane. */
const chosen = signal<Viewport | undefined>(undefined);
const fit = computed(() => picture.value.output && fitted(picture.value.output, size.value));
const viewport = computed(() => chosen.value ?? fit.value ?? { offset: [0, 0] as const, scale: 1 });
const palette = computed(() => (void theme.value, readPalette()));
const pointer = signal<Point | undefined>(undefined);
const hovered = computed((): Target | undefined => {
  const { output } = picture.value;
  if (!output || !pointer.value) return undefined;
  return targetAt(output, pointAt(viewport.value, pointer.value), viewport.value.scale);
});
const failed = computed(
  () => (checked.value.of?.network === network.value && checked.value.output?.failed) || [],
);
const isMotionReduced = matchMedia("(prefers-reduced-motion: reduce)");

const zoom = (factor: number, about: Point = [size.value[0] / 2, size.value[1] / 2]): void =>
  void (chosen.value = zoomed(viewport.value, factor, about));
const pan = (by: Point): void => void (chosen.value = panned(viewport.value, by));
const refit = (): void => void (chosen.value = undefined);

const KEYS = new Map([
  ["ArrowLeft", () => pan([KEY_PIXELS, 0])],
  ["ArrowRight", () => pan([-KEY_PIXELS, 0])],
  ["ArrowUp", () => pan([0, KEY_PIXELS])],
  ["ArrowDown", () => pan([0, -KEY_PIXELS])],
  ["+", () => zoom(ZOOM_STEP)],
  ["=", () => zoom(ZOOM_STEP)],
  ["-", () => zoom(1 / ZOOM_STEP)],
  ["0", refit],
]);

/** Paints at most once a frame, whenever what `prepare` reads has changed, and again while its painter asks. */
function keepPainted(canvas: HTMLCanvasElement, prepare: () => (pen: Pen) => boolean): () => void {
  const context = canvas.getContext("2d");
  let request = 0;
  const stop = effect(() => {
    const parts = [viewport.value, size.value, palette.value] as const;
    const paint = prepare();
    const step = (): void => {
      if (context && paint(new Pen(context, ...parts))) request = requestAnimationFrame(step);
    };
    cancelAnimationFrame(request);
    request = requestAnimationFrame(step);
  });
  return () => (stop(), cancelAnimationFrame(request));
}

function networkPainter(): (pen: Pen) => boolean {
  const { output } = picture.value;
  const scenery = {
    overlay: overlay.value,
    pair: pair.value,
    failed: failed.value,
    loads: view.value?.loads,
    pointedAt: pointedAt.value,
    hovered: hovered.value,
  };
  return (pen) => (output && paintNetwork(pen, output, scenery), false);
}

function flitPainter(): (pen: Pen) => boolean {
  const [{ output }, picked] = [picture.value, overlay.value];
  const { flits, time = 0, duration = 0 } = frame.value ?? {};
  return (pen) => {
    if (!output) return false;
    const moves = duration > 0 && !isMotionReduced.matches;
    const phase = moves ? Math.min(1, (performance.now() - time) / duration) : 0;
    if (flits) paintFlits(pen, output, flits, phase);
    paintWords(pen, output, picked);
    return moves && phase < 1;
  };
}

/** Starts painting and handling input. Returns a function that stops it. */
function mount(host: HTMLElement): () => void {
  const [below, above] = host.querySelectorAll("canvas");
  const observer = new ResizeObserver(() => (size.value = [host.clientWidth, host.clientHeight]));
  observer.observe(host);
  let drag: { from: Point; viewport: Viewport; hasMoved: boolean } | undefined;
  const pointOf = ({ offsetX, offsetY }: MouseEvent): Point => [offsetX, offsetY];
  host.onpointerdown = (event) => {
    if (event.button !== 0) return;
    host.setPointerCapture(event.pointerId);
    drag = { from: (pointer.value = pointOf(event)), viewport: viewport.value, hasMoved: false };
  };
  host.onpointermove = (event) => {
    const [x, y] = pointOf(event);
    if (!drag) return void (pointer.value = [x, y]);
    const { viewport: start, from } = drag;
    if (!(drag.hasMoved ||= Math.hypot(x - from[0], y - from[1]) > DRAG_PIXELS)) return;
    batch(() => {
      pointer.value = undefined;
      chosen.value = panned(start, [x - from[0], y - from[1]]);
    });
  };
  host.onpointerup = () => {
    if (drag && !drag.hasMoved && hovered.value) activate(hovered.value);
    drag = undefined;
  };
  host.onpointerleave = host.onpointercancel = () => void (pointer.value = drag = undefined);
  host.onwheel = (event) => {
    event.preventDefault();
    const rate = event.deltaMode > 0 ? 0.05 : event.ctrlKey ? 0.01 : 0.002;
    zoom(Math.exp(-event.deltaY * rate), pointOf(event));
  };
  host.onkeydown = (event) => {
    const action = KEYS.get(event.key);
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    action();
    event.preventDefault();
  };
  const stops = [
    keepPainted(below, networkPainter),
    keepPainted(above, flitPainter),
    network.subscribe(refit),
    hovered.subscribe((target) => (host.style.cursor = target ? "pointer" : "")),
    viewport.subscribe(
      ({ offset, scale }) => (host.dataset.viewport = [...offset, scale].join(" ")),
    ),
  ];
  return () => {
    observer.disconnect();
    for (const stop of stops) stop();
  };
}

function Tip(): JSX.Element | null {
  if (!hovered.value || !pointer.value) return null;
  const [[x, y], [width, height]] = [pointer.value, size.value];
  const style = {
    ...(x < width / 2 ? { left: `${x + 14}px` } : { right: `${width - x + 14}px` }),
    ...(y < height / 2 ? { top: `${y + 14}px` } : { bottom: `${height - y + 14}px` }),
  };
  return (
    <div class="tip" style={style}>
      {describeTarget(hovered.value).map((line) => (
        <div key={line}>{line}</div>
      ))}
    </div>
  );
}

export function NetworkCanvas(): JSX.Element {
  const host = useRef<HTMLDivElement>(null);
  useEffect(() => (host.current ? mount(host.current) : undefined), []);
  const { output } = picture.value;
  const label = output
    ? `The network: ${counted(output.routers, "router")}, ${counted(output.terminals, "terminal")}, ${counted(output.channels, "channel")}`
    : "The network";
  return (
    <>
      <div
        class="canvas"
        ref={host}
        tabIndex={0}
        role="img"
        aria-label={label}
        aria-description="Arrow keys pan, plus and minus zoom, and 0 fits it."
      >
        <canvas />
        <canvas />
      </div>
      <Tip />
      <div class="corner zoom">
        <IconButton icon="plus" label="Zoom in" onClick={() => zoom(ZOOM_STEP)} />
        <IconButton icon="minus" label="Zoom out" onClick={() => zoom(1 / ZOOM_STEP)} />
        <IconButton icon="fit" label="Fit the network" onClick={refit} />
      </div>
    </>
  );
}
