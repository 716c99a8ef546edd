/** An experiment's `network`, as it may be written. */
import * as z from "zod/mini";
import { checked, expecting, integer, isMapping } from "../support/index.js";
import { parseNetwork, printNetwork } from "../topology/index.js";

const text = z.string(expecting("text"));

/** Text, or `{topology: mesh, k: 4}`, whose parameters may also be under `params`. */
export function checkNetwork(network: unknown): string {
  if (!isMapping(network))
    return checked(
      z.string(expecting("a topology with its parameters, such as mesh:k=8,n=2")),
      network,
      ["network"],
    );
  const { topology, params, ...rest } = network;
  const spec = parseNetwork(checked(text, topology, ["network", "topology"]));
  const numbers = z.record(
    text,
    integer(0, Number.MAX_SAFE_INTEGER),
    expecting("a mapping of parameters"),
  );
  const given = {
    ...checked(numbers, params ?? {}, ["network", "params"]),
    ...checked(numbers, rest, ["network"]),
  };
  return printNetwork({ ...spec, params: { ...spec.params, ...given } });
}
