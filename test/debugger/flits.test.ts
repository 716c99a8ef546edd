import { expect, test } from "vitest";
import { Debugger, flitsIn, network } from "../../debugger/index.js";
import { finished } from "../../debugger/position.js";
import { run } from "../../index.js";
import { packets } from "../helpers.js";

test("a lone packet's flits are where the router's timing puts them", () => {
  const experiment = { network: "mesh:k=2", routingDelay: 1, traffic: packets([0, 0, 1, 3]) };
  const debug = new Debugger(network(() => experiment, {}));
  const at = (cycle) => {
    finished(debug.goto(cycle));
    const { inputRouter } = debug.target.network.graph;
    return flitsIn(debug.target.network).map(({ input, isHead, crossing }) => [
      inputRouter[input],
      isHead,
      crossing?.cyclesLeft,
    ]);
  };
  // Flit i is injected in cycle i, and arrives in cycle i + 2. The head wins the switch in cycle 4, and arrives in 7.
  expect(at(3)).toEqual([
    [0, true, undefined],
    [0, false, 1],
    [0, false, 2],
  ]);
  expect(at(5)).toEqual([
    [0, false, undefined],
    [0, false, undefined],
    [1, true, 3],
  ]);
});

test("a profile follows the debugger both ways, and ends as that of a plain run", () => {
  const experiment = {
    network: "mesh:k=3",
    program: "mesh-congestion",
    load: 0.1,
    warmup: 0,
    cycles: 700,
  };
  const debug = new Debugger(network(() => experiment, { isProfiled: true }));
  debug.breakpoints.add({ kind: "watch", register: "R200" });
  finished(debug.continue("forward", false, 600));
  expect(debug.position.cycle).toBe(600);
  finished(debug.goto(40));
  finished(debug.step("forward"));
  finished(debug.continue("forward"));
  expect(debug.target.network.routing.firmware.profile()).toEqual(
    run(experiment, { details: true }).details.profile[0],
  );
});
