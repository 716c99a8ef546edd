/** A user's own network, as plain data. Files of every format are read into this. */
import * as z from "zod/mini";
import {
  type FieldPath,
  InputError,
  LIMITS,
  checked,
  expecting,
  integer,
  isMapping,
  list,
  mapping,
  quote,
  satisfying,
  suggestion,
} from "../../support/index.js";

/** `3` and `"3"` are the same name. */
export type RouterName = string | number;

export interface GraphRouter {
  readonly name: RouterName;
  /** How many it has; 1 by default. */
  readonly terminals?: number;
  /** Where to draw it, in any unit, with y growing upwards. */
  readonly position?: readonly [x: number, y: number];
}

export interface GraphLink {
  readonly from: RouterName;
  readonly to: RouterName;
  /** In cycles. By default, the experiment's `linkLatency`. */
  readonly latency?: number;
  /** One channel, not one each way. */
  readonly oneWay?: boolean;
}

export interface GraphTerminal {
  readonly router: RouterName;
  /** In cycles, each way; 1 by default. */
  readonly latency?: number;
}

export interface GraphSpec {
  /** For reports. */
  readonly name?: string;
  /** If it is given, it lists them all. Otherwise they are those that the links and terminals name. */
  readonly routers?: readonly (RouterName | GraphRouter)[];
  readonly links: readonly (readonly [from: RouterName, to: RouterName] | GraphLink)[];
  /** Every terminal, in the order of their numbers, in place of the routers' counts. */
  readonly terminals?: readonly (RouterName | GraphTerminal)[];
  /** A router's terminals take its lowest ports, not its highest. */
  readonly terminalsFirst?: boolean;
}

/** The same, with each router listed at its number, and no shorthand. */
export interface FullGraphSpec extends GraphSpec {
  readonly routers: readonly (GraphRouter & { readonly name: string })[];
  readonly links: readonly (GraphLink & { readonly from: string; readonly to: string })[];
  readonly terminals?: readonly (GraphTerminal & { readonly router: string })[];
}

/** A name goes into reports and into comments in firmware, so it must stay on its line. */
const isName = (value: unknown): boolean =>
  Number.isFinite(value) || (typeof value === "string" && /^[^\p{Cc}\u2028\u2029]+$/u.test(value));

export function graphSchemas(): {
  graph: z.ZodMiniType<Pick<GraphSpec, "terminalsFirst"> & Parts>;
  router: z.ZodMiniType<GraphRouter>;
  link: z.ZodMiniType<GraphLink>;
  terminal: z.ZodMiniType<GraphTerminal>;
} {
  const name = satisfying<RouterName>(isName, expecting("a name of one line, or a number"), {
    type: ["string", "number"],
  });
  const latency = z.optional(integer(1, LIMITS.delayCycles));
  const flag = z.optional(z.boolean(expecting("true or false")));
  const point = satisfying<[number, number]>(
    (value) => Array.isArray(value) && value.length === 2 && value.every(Number.isFinite),
    expecting("two numbers, as in [3, 1.5]"),
    { type: "array", items: { type: "number" }, minItems: 2, maxItems: 2 },
  );
  const items = z.optional(list(z.unknown()));
  return {
    graph: mapping({
      name: z.optional(name),
      routers: items,
      links: list(z.unknown()),
      terminals: items,
      terminalsFirst: flag,
    }),
    router: mapping({
      name,
      terminals: z.optional(integer(0, LIMITS.portsPerRouter)),
      position: z.optional(point),
    }),
    link: mapping({ from: name, to: name, latency, oneWay: flag }),
    terminal: mapping({ router: name, latency }),
  };
}

interface Parts {
  readonly name?: RouterName;
  readonly routers?: unknown[];
  readonly links: unknown[];
  readonly terminals?: unknown[];
}

/** Sorts by value if every name is a whole number, so that routers 0 to n − 1 keep their numbers. Otherwise keeps the order. */
export function inNumberOrder<Item>(
  items: readonly Item[],
  nameOf: (item: Item) => string,
): Item[] {
  const areNumbers = items.every((item) => /^\d+$/.test(nameOf(item)));
  return items.toSorted((a, b) => (areNumbers ? Number(nameOf(a)) - Number(nameOf(b)) : 0));
}

/** Checks a graph and expands its shorthand. The result is itself a valid graph, which checking leaves unchanged. */
export function checkGraph(data: unknown, field: FieldPath = ["network"]): FullGraphSpec {
  const schema = graphSchemas();
  const { name, terminalsFirst, ...parts } = checked(schema.graph, data, field);
  const refuse = (problem: string, ...path: FieldPath): never => {
    throw new InputError(problem, [...field, ...path]);
  };
  const routers = new Map<string, FullGraphSpec["routers"][number]>();
  parts.routers?.forEach((item, at) => {
    const whole = isMapping(item) ? item : { name: item };
    const router = checked(schema.router, whole, [...field, "routers", at]);
    const name = String(router.name);
    if (routers.has(name)) refuse(`${quote(name)} is listed twice; list it once`, "routers", at);
    if (parts.terminals && router.terminals !== undefined)
      refuse("the graph lists its terminals, so leave this out", "routers", at, "terminals");
    routers.set(name, { ...router, name });
  });
  const known = (written: RouterName, ...path: FieldPath): string => {
    const name = String(written);
    if (routers.has(name)) return name;
    if (parts.routers)
      refuse(`${quote(name)} is not among the routers${suggestion(name, routers.keys())}`, ...path);
    routers.set(name, { name });
    return name;
  };
  const links = parts.links.map((item, at) => {
    const pair = Array.isArray(item) && item.length === 2 ? (item as unknown[]) : undefined;
    const whole = pair ? { from: pair[0], to: pair[1] } : item;
    const link = checked(schema.link, whole, [...field, "links", at]);
    const [from, to] = (["from", "to"] as const).map((end) => known(link[end], "links", at, end));
    if (from === to) refuse(`it joins ${quote(from)} to itself; leave it out`, "links", at);
    return { ...link, from, to };
  });
  const terminals = parts.terminals?.map((item, at) => {
    const whole = isMapping(item) ? item : { router: item };
    const terminal = checked(schema.terminal, whole, [...field, "terminals", at]);
    return { ...terminal, router: known(terminal.router, "terminals", at) };
  });
  const all = inNumberOrder([...routers.values()], (router) => router.name);
  if (all.length === 0) refuse("the graph has no routers; give it at least one link");
  if (terminals ? terminals.length === 0 : all.every((router) => router.terminals === 0))
    refuse("the graph has no terminals; give some router at least one");
  return {
    ...(name !== undefined && { name: String(name) }),
    routers: all,
    links,
    ...(terminals && { terminals }),
    ...(terminalsFirst && { terminalsFirst }),
  };
}
