/** A graph that lists its nodes by their ids, and whose edges name those ids: GraphML, GML and node-link JSON. */
import { inNumberOrder, type FullGraphSpec } from "../../topology/index.js";
import { quote } from "../../support/index.js";
import { Attributes, type Edge, type Node } from "./attributes.js";
import { type Draft, oneLine } from "./draft.js";

/** Its `name` is its id. */
interface ListedNode extends Node {
  readonly label?: string;
  /** It holds other nodes, as a box that is drawn round them. */
  readonly isGroup?: boolean;
}

export interface ListedEdge extends Omit<Edge, "from" | "to"> {
  readonly source?: string;
  readonly target?: string;
}

export class ListedGraph extends Attributes {
  readonly nodes = new Map<string, ListedNode>();
  readonly edges: ListedEdge[] = [];

  /** In GML a label is a node's name. Elsewhere an id is, unless the ids are only a program's serial numbers. */
  constructor(
    draft: Draft,
    private readonly prefersLabels = false,
  ) {
    super(draft);
  }

  node(id: string | undefined, node: Omit<ListedNode, "name">): void {
    const name = id ?? this.draft.refuse(node.line, "this node has no id; give each node one");
    const earlier = this.nodes.get(name);
    if (earlier)
      this.draft.refuse(
        node.line,
        `the node on line ${earlier.line} has the id ${quote(name)} too; give each node its own`,
      );
    this.nodes.set(name, { ...node, name });
  }

  build(): FullGraphSpec {
    const { draft, nodes } = this;
    const listsNodes = nodes.size > 0;
    const linked = new Set<Node>();
    const endOf = (id: string | undefined, line: number): Node => {
      const name = id ?? draft.refuse(line, "an edge needs both a source and a target");
      if (!listsNodes && !nodes.has(name)) this.node(name, { line, values: {} });
      const node = nodes.get(name);
      if (!node)
        return draft.refuse(line, `this edge ends at ${quote(name)}, but no node has that id`);
      if (node.isGroup) linked.add(node);
      return node;
    };
    const edges = this.edges.map(({ source, target, line, values, isDirected }) => {
      return { from: endOf(source, line), to: endOf(target, line), line, values, isDirected };
    });
    const routers = inNumberOrder([...nodes.values()], ({ name }) => name).filter((node) => {
      if (!node.isGroup) return true;
      const fate = linked.has(node)
        ? "has an edge, so it is a router beside the nodes that it holds"
        : "only holds other nodes, so it is no router";
      draft.note(node.line, fate, `the group ${quote(node.label ?? node.name)} ${fate}`);
      return linked.has(node);
    });
    if (this.isNamedByLabels(routers))
      for (const node of routers) Object.assign(node, { name: node.label });
    return this.finish(routers, edges);
  }

  private isNamedByLabels(nodes: readonly ListedNode[]): boolean {
    const areNumbers = (field: "name" | "label"): boolean =>
      nodes.every((node) => /^\d+$/.test(node[field] ?? ""));
    const areSerial =
      nodes.every(({ name }) => /^n\d+(?:::n\d+)*$/.test(name)) ||
      (areNumbers("name") && !areNumbers("label"));
    if (!(this.prefersLabels || areSerial) || !nodes.some(({ label }) => label)) return false;
    const seen = new Set([""]);
    const odd = nodes.find(({ label = "" }) => seen.size === seen.add(label).size);
    if (!odd) return true;
    const cause = odd.label
      ? `two nodes have the label ${quote(oneLine(odd.label))}`
      : "this node has no label";
    this.draft.note(odd.line, "labels", `${cause}, so routers are named by their ids`);
    return false;
  }
}

/** yEd saves every edge as directed. Its arrowheads show which way the user meant it. */
export function yedDirection(
  atSource: boolean,
  atTarget: boolean,
  line: number,
  draft: Draft,
): string {
  if (atSource || !atTarget)
    draft.note(
      line,
      "arrowheads",
      "an edge from yEd goes the way of its arrowhead, and both ways if it has two or none",
    );
  return atSource === atTarget ? "both" : atSource ? "back" : "forward";
}
