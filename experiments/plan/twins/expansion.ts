/** From a network and firmware of whole switches to those of their chips, as an experiment's `twins` asks. */
import { completed } from "../../../analysis/index.js";
import type { Host } from "../../../formats/index.js";
import { InputError, LIMITS, counted, inField } from "../../../support/index.js";
import {
  type Topology,
  type TwinPlan,
  TwinTopology,
  switchPorts,
} from "../../../topology/index.js";
import type { ExperimentInput } from "../../schema/experiment.js";
import { trafficTraits } from "../../traffic/catalogue.js";
import type { Loadable } from "../firmware/loadable.js";
import { assignPorts, bestPlan } from "./assignment.js";
import { checkFitsChips, chipImage } from "./chip-image.js";
import { BEST, fixedPlan } from "./configurations.js";

export const TWIN_FIELDS = ["twins", "twinLinks", "twinClasses"] as const;

export function checkSplittable({ name, blueprint, definition }: Topology): void {
  const obstacle = blueprint.fabric
    ? "change their ports as it is reconfigured"
    : definition.hasBusHubs && "include buses, which have no crossbar to divide";
  if (obstacle)
    throw new InputError(`the routers of ${name} ${obstacle}; use another network`, ["twins"]);
}

/** Nothing where switches are whole. `load` is called only if the plan depends on the firmware. */
export function planTwins(
  input: ExperimentInput,
  topology: Topology,
  load: () => Loadable,
  host: Host,
): TwinPlan | undefined {
  const { twins, twinLinks = 1 } = input;
  if (twins === undefined) {
    const stray = TWIN_FIELDS.find((name) => input[name] !== undefined);
    if (!stray) return undefined;
    throw new InputError(`it has no effect on whole switches; give twins too, such as ${BEST}`, [
      stray,
    ]);
  }
  checkSplittable(topology);
  if (twins !== BEST) return fixedPlan(String(twins), topology, twinLinks);
  // A list or a trace counts as uniform, as it does for the verifier.
  const traffic = trafficTraits(input.traffic).isListed ? undefined : input.traffic;
  return bestPlan(completed(assignPorts({ ...input, traffic }, load(), host)), twinLinks);
}

/** `whole` as it is, or its program linked for the chips of `topology`. */
export function loadedOn(
  topology: Topology,
  whole: Loadable,
  { twinClasses = 1 }: ExperimentInput,
): Loadable {
  if (!(topology instanceof TwinTopology)) return whole;
  const { image } = whole;
  checkFitsChips(image);
  const ports = switchPorts(whole.topology.graph);
  const most = Math.min(ports, Math.floor(LIMITS.classes / image.classes));
  if (twinClasses > most)
    throw new InputError(
      `found ${twinClasses}, but ${
        most === ports
          ? `a switch has only ${ports} ports to tell apart`
          : `the program has ${counted(image.classes, "class", "classes")} of its own, and their product is at most ${LIMITS.classes}`
      }; use 1 to ${most}`,
      ["twinClasses"],
    );
  return {
    ...whole,
    topology,
    image: inField(["twins"], () => chipImage(image, topology, twinClasses)),
  };
}

export function splitIntoChips(input: ExperimentInput, whole: Loadable, host: Host): Loadable {
  if (input.twins !== undefined) checkFitsChips(whole.image);
  const plan = planTwins(input, whole.topology, () => whole, host);
  if (!plan) return whole;
  const topology = inField(["twins"], () => new TwinTopology(whole.topology, plan));
  return loadedOn(topology, whole, input);
}
