/** The slotted core's settings: their defaults, and the combinations that make no sense. */
import { QUEUES } from "../../router/index.js";
import { InputError, counted, quote } from "../../support/index.js";
import type { Topology } from "../../topology/index.js";
import type { ExperimentInput } from "../schema/experiment.js";
import { DEFAULTS, FIELDS, type Field, type Settings } from "../schema/fields.js";
import { refuse } from "../schema/refuse.js";
import { syntheticOf } from "../traffic/spec.js";

type Name = keyof Settings;

const fields = Object.entries(FIELDS) as [Name, Field<unknown>][];

/** Any of its own options selects it. */
export function isSlotted(input: ExperimentInput): boolean {
  const own = input.reconfigure?.length
    ? "reconfigure"
    : fields.find(([name, { core }]) => core === "slotted" && input[name] !== undefined)?.[0];
  if (own && input.core === "pipelined")
    refuse(own, "only the slotted core has this; leave it out, or use the slotted core");
  const lends = input.arbiter === "lending";
  if (lends && input.core === "pipelined")
    refuse("arbiter", "only the slotted core lends priority; use priority, or the slotted core");
  return input.core === "slotted" || lends || own !== undefined;
}

/** If no kind is named, an option of one selects that. */
function queuesOf(input: ExperimentInput): Settings["queues"] {
  const lists = fields.flatMap(([name, { forQueues }]) =>
    forQueues && input[name] !== undefined ? [forQueues] : [],
  );
  const shared = lists[0]?.find((kind) => lists.every((list) => list.includes(kind)));
  return input.queues ?? shared ?? lists[0]?.[0] ?? "input";
}

/**
 * An output with no buffer has no queue to be ranked by, and a matching makes the choice itself. Elsewhere `first` would
 * fill one queue while those beside it are empty.
 */
function selectionOf(input: ExperimentInput): Settings["selection"] {
  const isMatched = (input.matching ?? "rounds") !== "rounds";
  return isMatched || !QUEUES[queuesOf(input)].hasBuffers ? "first" : DEFAULTS.selection;
}

/** What each field is if it is left out. The network can still change those that have a `derived` default. */
export function defaultsFor(input: ExperimentInput): Partial<Settings> {
  if (!isSlotted(input)) return DEFAULTS;
  const queues = queuesOf(input);
  const [flowControl] = QUEUES[queues].flowControls;
  const retries = (input.flowControl ?? flowControl) === "retry";
  const own = fields.flatMap(([name, { slottedDefault, needsRetry, forQueues }]) =>
    slottedDefault === undefined ||
    (needsRetry && !retries) ||
    forQueues?.includes(queues) === false
      ? []
      : [[name, slottedDefault] as const],
  );
  return {
    ...DEFAULTS,
    ...Object.fromEntries(own),
    queues,
    flowControl,
    selection: selectionOf(input),
  };
}

/** Those of the defaults that are not `derived`, so that giving one is the same as leaving it out. */
export function fixedDefaultsFor(input: ExperimentInput): Partial<Settings> {
  const derived = fields.flatMap(([name, field]) =>
    field.derived ? [[name, undefined] as const] : [],
  );
  return { ...defaultsFor(input), ...Object.fromEntries(derived) };
}

function checkQueues(
  input: ExperimentInput,
  { queues, flowControl, bufferFlits, slotReuse, switching }: Settings,
): void {
  const { side, hasBuffers, countsPackets, needsWormhole, flowControls } = QUEUES[queues];
  const waits = flowControl === "back-pressure";
  if (!flowControls.includes(flowControl))
    refuse(
      "flowControl",
      `with queues ${quote(queues)} ${waits ? "a packet has nowhere to wait" : "a blocked packet moves aside and is never dropped"}; use ${flowControls.join(" or ")}, or queues ${waits ? "at the inputs" : "input"}`,
    );
  for (const [name, { forQueues }] of fields)
    if (input[name] !== undefined && forQueues?.includes(queues) === false)
      refuse(name, `it has no effect unless the queues are ${forQueues.join(" or ")}`);
  if (countsPackets && (input.bufferDepths !== undefined || bufferFlits !== DEFAULTS.bufferFlits))
    refuse(
      input.bufferDepths === undefined ? "bufferFlits" : "bufferDepths",
      `queues ${quote(queues)} hold packets of any length; leave this out${FIELDS.bufferPackets.forQueues?.includes(queues) ? ", and give bufferPackets" : ""}`,
    );
  if (needsWormhole && switching !== "wormhole")
    refuse(
      "switching",
      `queues ${quote(queues)} are a way to unblock worms, and ${switching} has none; leave this out`,
    );
  if (queues === "latch" && slotReuse === "next-cycle")
    refuse(
      "slotReuse",
      "a latch has its own rule for when a slot is free; leave this out, or use queues input",
    );
  if (input.arbiter === "lending" && !waits)
    refuse(
      "arbiter",
      "priority is lent by a packet that waits for room, and here none does; use priority, or back-pressure",
    );
  for (const name of ["bufferFlits", "bufferDepths"] as const)
    if (!hasBuffers && input[name])
      refuse(
        name,
        `with queues ${quote(queues)} there are no buffers; leave this out, or use queues at the outputs`,
      );
  if (side === "input" && bufferFlits === 0)
    refuse(
      "bufferFlits",
      "a queue at an input holds at least 1 flit; for no buffers, use queues none",
    );
  if (side === "output" && input.switching && input.switching !== FIELDS.switching.default)
    refuse("switching", "only queues at the inputs have a choice of switching; leave this out");
  if (side === "output" && !waits && slotReuse === "next-cycle")
    refuse(
      "slotReuse",
      "an output that drops sends and admits in one step; leave this out, or use back-pressure",
    );
}

function checkMatching({ matching, queues, flowControl, selection }: Settings): void {
  if (matching === "rounds") return;
  if (QUEUES[queues].hasInnerLanes)
    refuse(
      "matching",
      "it orders heads by their inputs, and those in a central buffer have left theirs; leave this out, or use queues input",
    );
  if (QUEUES[queues].side === "output" && QUEUES[queues].hasBuffers)
    refuse(
      "matching",
      "it gives an output to one head in a cycle, but a queue there takes all that come; leave this out, or use queues circuit, none or input",
    );
  if (selection !== "first")
    refuse("selection", `the ${matching} matching picks among the candidates; leave this out`);
  if (matching === "dynamic" && flowControl === "back-pressure")
    refuse(
      "matching",
      "dynamic takes candidates away, and a packet that waits may need them to escape a deadlock; use queues circuit or none, or drop or retry",
    );
}

/** With their defaults filled in. `classes` is the most that any of its programs has. */
export function slottedSettings(
  input: ExperimentInput,
  classes: number,
  { definition }: Topology,
): Settings {
  for (const [name, field] of fields)
    if (field.core === "pipelined" && ![undefined, false, field.default].includes(input[name]))
      refuse(
        name,
        "the slotted core has no credits, pipeline or handler time for this to act on; leave it out, or use the pipelined core",
      );
  if (input.routingDelay === "firmware")
    refuse(
      "routingDelay",
      "on the slotted core each hop takes a set number of cycles; give a number, or use the pipelined core to charge for each instruction",
    );
  if (syntheticOf(input.traffic)?.replyVcs)
    throw new InputError(
      "the slotted core has one virtual channel for each class; leave this out, and let the firmware give replies a class",
      ["traffic", "replyVcs"],
    );
  const forDetours = definition.offersDetours && { selection: "first" };
  const settings = { ...defaultsFor(input), ...forDetours, ...input } as Settings;
  const { flowControl } = settings;
  for (const [name, { needsRetry }] of fields)
    if (needsRetry && input[name] !== undefined && flowControl !== "retry")
      refuse(name, "it has no effect unless the flow control is retry");
  checkQueues(input, settings);
  checkMatching(settings);
  const vcs = flowControl === "back-pressure" ? classes : 1;
  if ((input.vcs ?? vcs) !== vcs)
    refuse(
      "vcs",
      `found ${input.vcs}, but the slotted core has ${counted(vcs, "virtual channel")} here: one for each class under back-pressure, and otherwise one; leave this out`,
    );
  return {
    ...settings,
    vcs,
    ...(!QUEUES[settings.queues].hasBuffers && { bufferFlits: 0 }),
  };
}
