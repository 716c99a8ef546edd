/**
 * BookSim2's `anynet` listing. A line names a router or a node, and then what it is joined to, each with an optional
 * latency. A latency between routers is for that direction alone. Ports are numbered as BookSim2 numbers its outputs.
 */
import { quote } from "../../support/index.js";
import { type FullGraphSpec, type GraphTerminal, inNumberOrder } from "../../topology/index.js";
import type { Draft } from "./draft.js";

const withoutComments = (text: string): string => text.replace(/(?:\/\/|#).*/g, "");
const isKind = (word: string): boolean => /^(?:router|node)$/i.test(word);

export const looksLikeAnynet = (start: string): boolean =>
  /^\s*(?:router|node)[^\S\n]+[^\s:=,;]+\s+(?:router|node)\s/i.test(withoutComments(start));

interface Item {
  readonly isRouter: boolean;
  readonly name: string;
  readonly latency?: number;
}

function itemsOf(words: readonly string[], line: number, draft: Draft): Item[] {
  const items: Item[] = [];
  for (let at = 0; at < words.length;) {
    const [kind, written] = [words[at++], words[at++]];
    if (!isKind(kind))
      draft.refuse(
        line,
        `found ${quote(kind)}; write router or node, as in router 0 node 0 router 1 5`,
      );
    if (written === undefined || isKind(written))
      draft.refuse(line, `${kind} has no number after it`);
    const isRouter = kind.toLowerCase() === "router";
    const plain = written.replace(/^0+(?=\d+$)/, "");
    const name = isRouter ? draft.router(plain, line).name : plain;
    const hasLatency = items.length > 0 && /^[-+.\d]/.test(words[at] ?? "");
    items.push({
      isRouter,
      name,
      ...(hasLatency && { latency: draft.latency(words[at++], line) }),
    });
  }
  return items;
}

export function readAnynet(text: string, draft: Draft): FullGraphSpec {
  const nodes = new Map<string, GraphTerminal>();
  /** The latency of each channel that is written, by its two ends. */
  const channels = new Map<string, number | undefined>();
  /** The lines that name a node and nothing else. */
  const lone = new Map<string, number>();
  const attach = (
    node: string,
    router: string,
    latency: number | undefined,
    line: number,
  ): void => {
    const earlier = nodes.get(node)?.router ?? router;
    if (earlier !== router)
      draft.refuse(line, `node ${node} is already on router ${earlier}, and can be on only one`);
    nodes.set(node, { ...nodes.get(node), router, ...(latency && { latency }) });
    if (latency)
      draft.note(
        line,
        "node latency",
        "a node's latency is that of its link, as BookSim2 documents; its code adds a channel between routers instead",
      );
  };
  withoutComments(text)
    .split("\n")
    .forEach((written, at) => {
      const line = at + 1;
      const [head, ...rest] = itemsOf(written.match(/\S+/g) ?? [], line, draft);
      if (written.trim() && !head.isRouter && rest.length === 0) lone.set(head.name, line);
      for (const { isRouter, name, latency } of rest) {
        const key = `${head.name} ${name}`;
        if (!head.isRouter && !isRouter)
          draft.refuse(line, `node ${head.name} is joined to node ${name}; join each to a router`);
        if (!head.isRouter) attach(head.name, name, latency, line);
        else if (!isRouter) attach(name, head.name, latency, line);
        else if (channels.size === channels.set(key, latency).size)
          draft.note(
            line,
            "twice",
            `router ${head.name} lists router ${name} again; as in BookSim2, that is one link, with the later latency`,
          );
      }
    });
  for (const [node, line] of lone)
    if (!nodes.has(node)) draft.refuse(line, `node ${node} is on no router; join it to one`);
  const numbers = new Map(
    inNumberOrder([...draft.routers.keys()], String).map((name, at) => [name, at]),
  );
  const numberOf = (name: string): number => numbers.get(name) ?? 0;
  const pairs = [...channels.keys()].map((key) =>
    key.split(" ").sort((a, b) => numberOf(a) - numberOf(b)),
  );
  pairs.sort((a, b) => numberOf(a[0]) - numberOf(b[0]) || numberOf(a[1]) - numberOf(b[1]));
  for (const [from, to] of new Map(pairs.map((pair) => [pair.join(" "), pair])).values()) {
    const [there, back] = [channels.get(`${from} ${to}`), channels.get(`${to} ${from}`)];
    const oneWay = there !== back && { oneWay: true };
    draft.link({ from, to, ...(there && { latency: there }), ...oneWay }, 1);
    if (oneWay) draft.link({ from: to, to: from, ...(back && { latency: back }), ...oneWay }, 1);
  }
  const terminals = inNumberOrder([...nodes], ([name]) => name);
  if (terminals.some(([name], number) => name !== String(number)))
    draft.note(
      1,
      "nodes",
      `the nodes become terminals 0 to ${nodes.size - 1}, starting with node ${terminals[0][0]}`,
    );
  return draft.finish({
    terminals: terminals.map(([, terminal]) => terminal),
    terminalsFirst: true,
  });
}
