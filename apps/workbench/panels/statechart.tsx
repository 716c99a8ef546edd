/** A statechart, drawn from its XState machine. A layout gives only the positions. */
import type { JSX } from "preact";
import type { AnyStateMachine, AnyStateNode } from "xstate";
import { direction, moved, pointOn } from "../../../reports/index.js";
import type { Point } from "../../../topology/index.js";

export interface ChartLayout {
  readonly size: Point;
  /** The centre of each leaf state, by its dotted name. */
  readonly places: Readonly<Record<string, Point>>;
  /** By `state EVENT`: how far an arrow's middle is to its right, and then how far its label is moved. */
  readonly arrows: Readonly<Record<string, readonly [bend: number, dx: number, dy: number]>>;
}

const [HALF_HEIGHT, CHARACTER_WIDTH, PADDING] = [10, 6, 7];

const nameOf = (node: AnyStateNode): string => node.path.join(".");
const descendants = (node: AnyStateNode): AnyStateNode[] =>
  Object.values(node.states as Record<string, AnyStateNode>).flatMap((child) => [
    child,
    ...descendants(child),
  ]);
const leavesOf = (node: AnyStateNode): AnyStateNode[] =>
  descendants(node).filter(({ type }) => type !== "compound");
const halfWidth = ({ key }: AnyStateNode): number => (key.length * CHARACTER_WIDTH) / 2 + PADDING;

function Transition(props: {
  from: AnyStateNode;
  to: AnyStateNode;
  event: string;
  layout: ChartLayout;
}): JSX.Element {
  const { from, to, event, layout } = props;
  const [bend = 0, dx = 0, dy = -6] = layout.arrows[`${nameOf(from)} ${event}`] ?? [];
  const b = layout.places[nameOf(to)];
  // A transition of the whole machine starts outside any state.
  const a = layout.places[nameOf(from)] ?? moved(b, [0, -1], 42);
  const heading = direction(a, b);
  const middle: Point = [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
  const control = moved(middle, [-heading[1], heading[0]], 2 * bend);
  const rim = (node: AnyStateNode, centre: Point): Point => {
    const way = direction(centre, control);
    const reach = Math.min(halfWidth(node) / Math.abs(way[0]), HALF_HEIGHT / Math.abs(way[1]));
    return moved(centre, way, 1 + reach);
  };
  const curve = { start: from.parent ? rim(from, a) : a, control, end: rim(to, b) };
  const [x, y] = pointOn(curve, 0.5);
  return (
    <g class="transition">
      <path
        d={`M${curve.start.join()} Q${control.join()} ${curve.end.join()}`}
        marker-end={`url(#arrow-${from.machine.id})`}
      />
      <text x={x + dx} y={y + dy}>
        {event}
      </text>
    </g>
  );
}

function Group({ node, layout }: { node: AnyStateNode; layout: ChartLayout }): JSX.Element {
  const places = leavesOf(node).map((leaf) => layout.places[nameOf(leaf)]);
  const [[left, right], [top]] = [0, 1].map((axis) =>
    [Math.min, Math.max].map((pick) => pick(...places.map((place) => place[axis]))),
  );
  return (
    <g class="group">
      <rect x={left - 98} y={top - 17} width={right - left + 138} height={34} rx={8} />
      <text x={left - 93} y={top}>
        {node.key}
      </text>
    </g>
  );
}

export function Statechart(props: {
  machine: AnyStateMachine;
  layout: ChartLayout;
  label: string;
  active?: string;
}): JSX.Element {
  const { machine, layout, label, active } = props;
  const { root } = machine;
  return (
    <svg
      class="statechart"
      viewBox={`0 0 ${layout.size.join(" ")}`}
      role="img"
      aria-label={`${label}: ${active ?? "no state is active"}`}
    >
      <marker
        id={`arrow-${machine.id}`}
        viewBox="0 0 8 8"
        refX={7}
        refY={4}
        markerWidth={7}
        markerHeight={7}
        orient="auto"
      >
        <path d="M0 1L8 4L0 7z" />
      </marker>
      {descendants(root)
        .filter(({ type }) => type === "compound")
        .map((node) => (
          <Group key={node.id} node={node} layout={layout} />
        ))}
      {[root, ...leavesOf(root)].flatMap((from) =>
        [...from.transitions].map(([event, [{ target = [from] }]]) => (
          <Transition
            key={`${from.id} ${event}`}
            from={from}
            to={target[0]}
            event={event}
            layout={layout}
          />
        )),
      )}
      {leavesOf(root).map((node) => {
        const [x, y] = layout.places[nameOf(node)];
        return (
          <g key={node.id} class={nameOf(node) === active ? "state active" : "state"}>
            <rect
              x={x - halfWidth(node)}
              y={y - HALF_HEIGHT}
              width={2 * halfWidth(node)}
              height={2 * HALF_HEIGHT}
              rx={HALF_HEIGHT}
            />
            <text x={x} y={y}>
              {node.key}
            </text>
          </g>
        );
      })}
    </svg>
  );
}
