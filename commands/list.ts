/** What Flitwork comes with. */
import { NAMED_TRAFFIC } from "../experiments/index.js";
import { PROGRAMS, programsFor } from "../programs/index.js";
import { TOPOLOGIES } from "../topology/index.js";

export interface Catalogue {
  readonly topologies: readonly {
    readonly id: string;
    readonly family: string;
    readonly summary: string;
    /** With their defaults. */
    readonly params: Readonly<Record<string, number>>;
    /** The first is the default. */
    readonly programs: readonly string[];
  }[];
  readonly programs: readonly {
    readonly name: string;
    readonly topologies: readonly string[];
    readonly summary: string;
  }[];
  readonly traffic: readonly {
    readonly name: string;
    readonly aliases: readonly string[];
    readonly summary: string;
  }[];
  readonly studies: readonly {
    readonly name: string;
    readonly summary: string;
    readonly source: string;
  }[];
}

/** The studies are handed in, because they are built on the commands. */
export function listCatalogue(studies: Catalogue["studies"]): Catalogue {
  return {
    topologies: TOPOLOGIES.map(({ id, family, summary, parameters }) => ({
      id,
      family,
      summary,
      params: Object.fromEntries(parameters.map((each) => [each.name, each.default])),
      programs: programsFor(id).map(({ name }) => name),
    })),
    programs: PROGRAMS.map(({ name, topologies, summary }) => ({ name, topologies, summary })),
    traffic: NAMED_TRAFFIC.map(({ name, aliases = [], summary }) => ({ name, aliases, summary })),
    studies: studies.map(({ name, summary, source }) => ({ name, summary, source })),
  };
}
