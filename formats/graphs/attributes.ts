/**
 * What the attributes of nodes and edges mean, in every format that has them. Each attribute that is read has a row in
 * `OF_NODES` or `OF_EDGES`. Any other is named in a note, unless it is only for drawing.
 */
import { quote, suggestion } from "../../support/index.js";
import type { FullGraphSpec, GraphLink, GraphRouter } from "../../topology/index.js";
import type { Draft, Word } from "./draft.js";
import { isForDrawing } from "./drawing-attributes.js";

export type Attribute = readonly [name: string, value: Word];
/** The attributes that are read, by the names of their rows. */
export type Values = Partial<Record<string, Word>>;

export interface Node {
  readonly name: string;
  readonly line: number;
  readonly values: Values;
}

export interface Edge extends Omit<Node, "name"> {
  readonly from: Node;
  readonly to: Node;
  /** What the graph says of its edges. An attribute may say otherwise. */
  readonly isDirected: boolean;
}

/** Each row gives some fields from its attribute's value, and from the fields that the rows above it gave. */
type Meanings<Fields> = Record<string, (value: Word, draft: Draft, so: Fields) => Partial<Fields>>;

const OF_NODES: Meanings<GraphRouter> = {
  terminals: ({ text, line }, draft) => ({ terminals: draft.terminals(text, line) }),
  x: ({ text }) => ({ position: [parseFloat(text), NaN] }),
  y: ({ text }, _, { position }) => ({ position: [position?.[0] ?? NaN, parseFloat(text)] }),
  pos({ text, line }, draft) {
    const [x, y] = (text.match(/-?\.?\d[\d.]*(?:e[-+]?\d+)?/gi) ?? []).map(Number);
    if (Number.isFinite(x + y)) return { position: [x, y] };
    draft.note(line, "pos", `pos is ${quote(text)}, not "x,y", so it is not used`);
    return {};
  },
};

/** A compass point says only where to draw an edge's end, but a port's name may be meant as a router's port. */
export function notePort({ text, line }: Word, draft: Draft): object {
  if (!/^(?:[ns][ew]?|[ewc_])$/.test(text))
    draft.note(
      line,
      "port",
      "a node's ports are not read; links take a router's ports in their order",
    );
  return {};
}

const OF_EDGES: Meanings<GraphLink> = {
  latency: ({ text, line }, draft) => ({ latency: draft.latency(text, line) }),
  directed: (value, draft) => ({ oneWay: isTrue("directed", value, draft) }),
  dir({ text, line }, draft, { from, to }) {
    const way = text.trim().toLowerCase();
    if (!["forward", "back", "both", "none"].includes(way))
      draft.refuse(line, `dir is ${quote(text)}. Valid: forward, back, both, none`);
    return way === "back" ? { from: to, to: from, oneWay: true } : { oneWay: way === "forward" };
  },
  tailport: notePort,
  headport: notePort,
  style({ text, line }, draft) {
    if (text.includes("invis")) draft.note(line, "invis", "an invisible edge is a link too");
    return {};
  },
};

/** A statement such as `{a b} [terminals=2]` gives attributes to a subgraph, and Graphviz ignores them. */
const OWNERS = { node: OF_NODES, edge: OF_EDGES, graph: {}, subgraph: {} };
type Owner = keyof typeof OWNERS;

const SYNONYMS = new Map(
  Object.entries({ position: "pos", longitude: "x", latitude: "y", oneway: "directed" }),
);
const ADVICE = "Known: terminals and pos on a node; latency (in cycles) and dir on an edge";
const MOST_NAMED = 40;

/** Graphviz writes a missing value as empty text, and igraph and pandas write it as NaN. */
const isMissing = ({ text }: Word): boolean => /^\s*(?:nan\s*)?$/i.test(text);

export function isTrue(name: string, { text, line }: Word, draft: Draft): boolean {
  const [, yes, no] = /^(?:(true|yes|1(?:\.0)?)|(false|no|0(?:\.0)?))$/i.exec(text.trim()) ?? [];
  return (yes ?? no) ? !no : draft.refuse(line, `${name} is ${quote(text)}. Valid: true, false`);
}

export class Attributes {
  /** The first line of each attribute that is not read. */
  private readonly unread = new Map<Owner, Map<string, number>>();
  private readonly spellings = new Map<string, string>();

  constructor(readonly draft: Draft) {}

  /** Picks out the attributes that are read, whatever the case of their names. */
  of(owner: Owner, attributes: Iterable<Attribute>): Values {
    const values: Values = {};
    for (const [written, value] of attributes) {
      const plain = written.toLowerCase().replace(/[\s_-]/g, "");
      const name = SYNONYMS.get(plain) ?? plain;
      if (Object.hasOwn(OWNERS[owner], name)) {
        values[name] = value;
        const other = this.spellings.get(plain) ?? written;
        this.spellings.set(plain, written);
        if (other !== written)
          this.draft.note(value.line, plain, `${other} and ${written} are read as one attribute`);
      } else if (!isForDrawing(owner, name) && !isMissing(value)) {
        const lines = this.unread.get(owner) ?? new Map<string, number>();
        if (!lines.has(written)) this.unread.set(owner, lines.set(written, value.line));
      }
    }
    return values;
  }

  finish(nodes: Iterable<Node>, edges: Iterable<Edge>): FullGraphSpec {
    const { draft } = this;
    const names = oneLineNames([...nodes]);
    for (const [{ line, values }, name] of names) {
      const { position, ...fields } = this.fields(OF_NODES, values, { name });
      const placed = position?.every(Number.isFinite) && { position };
      Object.assign(draft.router(name, line, true), fields, placed);
    }
    for (const edge of edges) {
      const [from, to] = [names.get(edge.from) ?? "", names.get(edge.to) ?? ""];
      const plain = { from, to, oneWay: edge.isDirected };
      const { oneWay, ...link } = this.fields(OF_EDGES, edge.values, plain);
      draft.link({ ...link, ...(oneWay && { oneWay }) }, edge.line);
    }
    for (const [owner, lines] of this.unread) {
      const listed = [...lines.keys()].slice(0, MOST_NAMED);
      const more = lines.size > MOST_NAMED ? ` and ${lines.size - MOST_NAMED} more` : "";
      const known = Object.keys(OWNERS[owner]).filter((name) => name.length > 5);
      const hint = listed.map((name) => suggestion(name, known)).find(Boolean) ?? ".";
      const subject = `the ${owner} attribute${lines.size > 1 ? "s" : ""} ${listed.map(quote).join(", ")}${more}`;
      const remark = `${subject} ${lines.size > 1 ? "are" : "is"} not read${hint} ${ADVICE}`;
      draft.note(lines.get(listed[0]) ?? 1, `unread ${owner}`, remark);
    }
    return draft.finish();
  }

  private fields<Fields>(meanings: Meanings<Fields>, values: Values, fields: Fields): Fields {
    for (const name in meanings) {
      const value = values[name];
      if (value && !isMissing(value))
        fields = { ...fields, ...meanings[name](value, this.draft, fields) };
    }
    return fields;
  }
}

/** A router's name is one line. A line break becomes a space, and a number is added if that makes two names alike. */
function oneLineNames(nodes: readonly Node[]): Map<Node, string> {
  const taken = new Set(nodes.map(({ name }) => name));
  const nameOf = ({ name }: Node): string => {
    let plain = name.replace(/[\p{Cc}\u2028\u2029]/gu, " ");
    if (plain !== name)
      for (const spaced = plain; taken.has(plain);) plain = `${spaced}#${++copies}`;
    taken.add(plain);
    return plain;
  };
  let copies = 1;
  return new Map(nodes.map((node) => [node, nameOf(node)]));
}
