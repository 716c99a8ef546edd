/** What a DOT file means as a network: a node is a router, and an edge a link. */
import { LIMITS, checkLimit, nearestName, quote } from "../../support/index.js";
import type { FullGraphSpec, GraphLink } from "../../topology/index.js";
import { type Attributes, type End, type Statement, type Word, parseDot } from "./dot-syntax.js";
import type { Draft } from "./draft.js";

type Defaults = Record<string, Attributes>;

interface Edge {
  readonly from: string;
  readonly to: string;
  readonly attributes: Attributes;
  readonly line: number;
}

const MOST_EDGES = 4 * LIMITS.routers;

export function looksLikeDot(text: string): boolean {
  const code = text.slice(0, 2 ** 16).replace(/\/\*[\s\S]*?\*\/|(?:\/\/|#).*/g, "");
  return /^\s*(?:strict\s+)?(?:di)?graph\b\s*(?:"[^"]*"|[^\s{:]*)\s*\{/i.test(code);
}

export function readDot(text: string, draft: Draft): FullGraphSpec {
  const { isStrict, isDirected, body } = parseDot(text, draft);
  const edges = new Map<string | number, Edge>();
  const subgraphs = new Map<string | undefined, Set<string>>();

  const node = ({ text, line }: Word, defaults: Attributes): string => {
    const before = draft.routers.size;
    const { name } = draft.router(text, line);
    if (draft.routers.size > before) describeRouter(draft, name, defaults);
    return name;
  };
  const namesOf = (end: End, defaults: Defaults): string[] => {
    if ("nodes" in end) return end.nodes.map((word) => node(word, defaults.node));
    const members = new Set([...(subgraphs.get(end.name) ?? []), ...walk(end.body, defaults)]);
    if (end.name !== undefined) subgraphs.set(end.name, members);
    return [...members];
  };
  const join = (
    from: string,
    to: string,
    own: Attributes,
    usual: Attributes,
    line: number,
  ): void => {
    // In a strict graph, a second edge between two nodes only adds attributes to the first.
    const key = isStrict
      ? (isDirected || from < to ? [from, to] : [to, from]).join("\n")
      : edges.size;
    const first = edges.get(key) ?? { from, to, attributes: usual, line };
    edges.set(key, { ...first, attributes: new Map([...first.attributes, ...own]) });
  };
  /** Gives every node that the statements name. */
  const walk = (statements: readonly Statement[], outer: Defaults): string[] => {
    const defaults = { ...outer };
    return statements.flatMap((statement) => {
      const { attributes } = statement;
      if ("defaults" in statement) {
        defaults[statement.defaults] = new Map([...defaults[statement.defaults], ...attributes]);
        return [];
      }
      const groups = statement.ends.map((end) => namesOf(end, defaults));
      if (groups.length === 1)
        for (const name of groups[0]) describeRouter(draft, name, attributes);
      statement.arrows.forEach(({ text, line }, at) => {
        if (text.endsWith(">") !== isDirected)
          draft.refuse(
            line,
            isDirected
              ? "found --, but a digraph has ->; for a two-way link, add [dir=both]"
              : "found ->, but a graph has --; for a one-way channel, add [dir=forward]",
          );
        checkLimit(edges.size + groups[at].length * groups[at + 1].length, MOST_EDGES, "edges");
        for (const from of groups[at])
          for (const to of groups[at + 1]) join(from, to, attributes, defaults.edge, line);
      });
      return groups.flat();
    });
  };

  walk(body, { graph: new Map(), node: new Map(), edge: new Map() });
  for (const edge of edges.values()) draft.link(linkOf(draft, edge, isDirected), edge.line);
  return draft.finish();
}

/** An empty value is how Graphviz writes that there is none. */
function valueOf(draft: Draft, attributes: Attributes, name: string): Word | undefined {
  for (const [key, { line }] of attributes)
    if (nearestName(key, [name]) && key.length > 4)
      draft.note(line, key, `${quote(key)} is not read; did you mean "${name}"?`);
  const word = attributes.get(name);
  return word?.text.trim() ? word : undefined;
}

function describeRouter(draft: Draft, name: string, attributes: Attributes): void {
  const router = draft.router(name, 0);
  const [terminals, pos] = ["terminals", "pos"].map((key) => valueOf(draft, attributes, key));
  if (terminals) router.terminals = draft.terminals(terminals.text, terminals.line);
  else if (attributes.has("terminals")) delete router.terminals;
  if (!pos) return;
  const [x, y] = pos.text.split(",").map((part) => parseFloat(part.replace(/^[\s([]+/, "")));
  if (Number.isFinite(x + y)) router.position = [x, y];
  else draft.note(pos.line, "pos", `pos is ${quote(pos.text)}, not "x,y", so it is not used`);
}

function linkOf(draft: Draft, { from, to, attributes }: Edge, isDirected: boolean): GraphLink {
  const [latency, dir] = ["latency", "dir"].map((key) => valueOf(draft, attributes, key));
  for (const key of latency ? [] : ["weight", "delay"]) {
    const other = attributes.get(key);
    if (other) draft.note(other.line, key, `${key} is not read; give a link's cycles as latency`);
  }
  const way = dir?.text.toLowerCase() ?? (isDirected ? "forward" : "none");
  if (dir && !["forward", "back", "both", "none"].includes(way))
    draft.refuse(dir.line, `dir is ${quote(dir.text)}. Valid: forward, back, both, none`);
  return {
    ...(way === "back" ? { from: to, to: from } : { from, to }),
    ...(latency && { latency: draft.latency(latency.text, latency.line) }),
    ...((way === "forward" || way === "back") && { oneWay: true }),
  };
}
