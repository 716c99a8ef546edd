/**
 * Changes the form of a reconfigurable network while traffic flows, one change at a time. Only the queues that are
 * concerned wait. No packet is routed in one form and sent in another, so none is lost or misrouted.
 */
import type { Rewiring } from "../../router/index.js";
import type { Arena } from "../../support/index.js";
import { type Fabric, hasCells } from "../../topology/index.js";
import type { EventKind, TimedEvent } from "../events/event.js";
import type { Network } from "../network.js";
import type { Window } from "../probes/windows.js";
import { NEVER } from "../sources/source.js";
import type { Controller } from "./controllers/controller.js";
import { type FormChange, type FormReport, describeForm, formRows } from "./forms.js";
import { type Switchover, cellSwitchovers } from "./switchovers.js";

export interface ReconfigurationStep {
  readonly cycle: number;
  /** Such as `merge at router 9`. Without it, the report names the cells that change. */
  readonly what?: string;
  /** Called when the step's turn comes. */
  switchovers(): Switchover[];
}

export interface Reconfiguring {
  /** In order of cycle. One that falls due during another waits for it. */
  readonly steps: readonly ReconfigurationStep[];
  readonly controller?: Controller;
}

function cellsText(before: Int32Array, after: readonly number[]): string {
  const parts = ["fold", "unfold"].flatMap((verb, mode) => {
    const cells = [...after.keys()].filter((cell) => before[cell] === mode && after[cell] !== mode);
    return cells.length > 0
      ? [`${verb} cell${cells.length > 1 ? "s" : ""} ${cells.join(", ")}`]
      : [];
  });
  return parts.join(" and ") || "leave the cells as they are";
}

enum Stage {
  Starting,
  Capping,
  Emptying,
  Moving,
}

interface State {
  steps: number;
  /** What is left of the change that is under way. */
  underWay: Switchover[];
  stage: Stage;
  changes: FormChange[];
}

interface Figures {
  readonly reconfiguration?: FormReport;
}

class Reconfiguration implements TimedEvent<Figures> {
  private readonly state: State;
  private readonly rewiring: Rewiring;

  constructor(
    arena: Arena,
    private readonly network: Network,
    private readonly fabric: Fabric,
    private readonly plan: Reconfiguring,
  ) {
    const { rewiring } = network.core;
    if (!rewiring) throw new Error("this core cannot be reconfigured");
    this.rewiring = rewiring;
    this.state = arena.keep({ steps: 0, underWay: [], stage: Stage.Starting, changes: [] });
    arena.keep({ array: fabric.state });
  }

  figures(): Figures {
    return { reconfiguration: { ...describeForm(this.fabric), changes: this.state.changes } };
  }

  /** Shows the controller a window that has just ended, unless a change reached into it. */
  windowEnded(window: Window): void {
    const { fabric, state } = this;
    const last = state.changes.at(-1);
    if (last && (last.endCycle === null || last.endCycle >= window.cycle)) return;
    const decision = this.plan.controller?.(window);
    if (!decision || !hasCells(fabric)) return;
    const switchovers = cellSwitchovers(fabric, decision.modes);
    if (switchovers.length > 0) this.begin(switchovers, decision.isTrial ? "trial" : "controller");
  }

  apply(): number {
    const { state } = this;
    const { now } = this.network.core.clock;
    for (;;) {
      for (; state.underWay.length > 0; state.underWay.shift())
        if (!this.proceed(state.underWay[0])) return now + 1;
      const last = state.changes.at(-1);
      if (last?.endCycle === null)
        Object.assign(last, { endCycle: now, ...describeForm(this.fabric) });
      const step = this.plan.steps.at(state.steps);
      if (!step || step.cycle > now) return step?.cycle ?? NEVER;
      state.steps++;
      this.begin(step.switchovers(), "schedule", step.what);
    }
  }

  private begin(switchovers: Switchover[], by: FormChange["by"], what?: string): void {
    const { state } = this;
    state.underWay = switchovers;
    state.changes.push({
      what: what ?? cellsText(this.fabric.state, switchovers.at(-1)?.state ?? []),
      by,
      startCycle: this.network.core.clock.now,
      endCycle: null,
    });
  }

  /** Takes a switchover as far as it can go, and says whether it has ended. */
  private proceed(switchover: Switchover): boolean {
    const { state, rewiring } = this;
    const { capped, held, emptied, moved } = switchover;
    if (state.stage === Stage.Starting) {
      for (const [input, depth] of capped) rewiring.setDepth(input, depth);
      state.stage = Stage.Capping;
    }
    if (state.stage === Stage.Capping) {
      if (!capped.every(([input]) => rewiring.fits(input))) return false;
      held.forEach(rewiring.hold);
      state.stage = Stage.Emptying;
    }
    if (state.stage === Stage.Emptying) {
      if (!held.every(rewiring.isIdle) || !emptied.every(rewiring.isEmpty)) return false;
      for (const [from] of moved) rewiring.hold(from);
      state.stage = Stage.Moving;
    }
    if (!moved.every(([from]) => rewiring.isIdle(from))) return false;
    this.finish(switchover);
    state.stage = Stage.Starting;
    return true;
  }

  private finish({ moved, depths, state }: Switchover): void {
    const { rewiring, network, fabric } = this;
    for (const [from, to] of moved) rewiring.move(from, to);
    for (const [input, depth] of depths) rewiring.setDepth(input, depth);
    fabric.state.set(state);
    for (const firmware of network.firmwares) firmware.reloadConstants();
    rewiring.release();
  }
}

export const reconfigurationEvent: EventKind<{ readonly reconfiguring?: Reconfiguring }, Figures> =
  {
    create(arena, network, { reconfiguring }) {
      const fabric = network.routing.firmware.topology.blueprint.fabric?.();
      if (!fabric) return undefined;
      if (reconfiguring) return new Reconfiguration(arena, network, fabric, reconfiguring);
      // A network that could change reports its form even if it never does.
      const reconfiguration = { ...describeForm(fabric), changes: [] };
      return { apply: () => NEVER, figures: () => ({ reconfiguration }) };
    },
    rows: ({ reconfiguration }) => (reconfiguration ? formRows(reconfiguration) : []),
  };
