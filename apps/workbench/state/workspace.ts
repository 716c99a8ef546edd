/** The work on the page, and every way of changing it. */
import { batch, computed, signal } from "@preact/signals";
import type { FaultSpec } from "../../../experiments/index.js";
import type { SourceLine } from "../../../isa/index.js";
import { PROGRAMS, selfContained } from "../../../programs/index.js";
import { InputError } from "../../../support/index.js";
import { networkName, printNetwork } from "../../../topology/index.js";
import type { ArchiveEntry } from "../workspace/archive.js";
import { movedTo, networksNamedIn, topologyOrProblem } from "../workspace/networks.js";
import {
  type EditableExperiment,
  type Pair,
  type Workspace,
  checkWorkspace,
  stored,
  withFile,
} from "../workspace/workspace.js";
import { addToArchive } from "./archive.js";
import { notify, notifyProblem } from "./notices.js";

const FIRST_PROGRAM = `; Dimension order on a 2D mesh: X first, then Y.
; Change anything: the proof follows as you type.
; New here? Try the Lessons, above.
.topology mesh
.header dx = coord(dest, 0)   ; set by the sender
.header dy = coord(dest, 1)
.const  x  = coord(router, 0) ; set in each router
.const  y  = coord(router, 1)
        CMP  dx, x
        BGT  east
        BLT  west
        CMP  dy, y
        BGT  north
        BLT  south
        OUT  local
east:   OUT  0
west:   OUT  1
north:  OUT  2
south:  OUT  3
`;

export const experiment = signal<EditableExperiment>({
  network: "mesh:k=4,n=2",
  program: { name: "xy.rasm", source: FIRST_PROGRAM },
});
export const pair = signal<Pair>([0, 14]);
export const breakpoints = signal<readonly SourceLine[]>([]);
/** Whether the work is more than an unchanged example, and so must not be lost. */
export const isOwn = signal(false);
/** Counts the times that the work has been replaced whole. */
export const edition = signal(0);
/** The file that the editor shows. */
export const openFile = signal(experiment.peek().program.name);

export const network = computed(() => experiment.value.network);
export const program = computed(() => experiment.value.program);
export const workspace = computed((): Workspace => ({
  experiment: experiment.value,
  pair: pair.value,
  breakpoints: breakpoints.value,
}));

export const formatTitle = ({ program, network }: EditableExperiment): string =>
  `${program.name} on ${networkName(network)}`;

export function change(next: EditableExperiment): void {
  batch(() => {
    if (next.network !== network.value) pair.value = [];
    experiment.value = next;
    isOwn.value = true;
  });
}

export function changeSettings(fields: Partial<EditableExperiment>): void {
  change({ ...experiment.value, ...fields });
}

export function changeFaults(faults: readonly FaultSpec[]): void {
  changeSettings({ faults: faults.length > 0 ? faults : undefined });
}

/** If the edit changes the first network that `.topology` names, the experiment moves to that network. */
export function editFile(file: string, text: string): void {
  const before = experiment.value;
  const edited = withFile(before.program, file, text);
  const [old, named] = [before.program, edited].map(({ source }) =>
    networksNamedIn(source).map(printNetwork).at(0),
  );
  const isMoved = named !== undefined && named !== old && !isNamed(before, named);
  // Undoing the edit would not bring a graph back.
  if (isMoved && typeof before.network !== "string") archiveCurrent();
  change({ ...(isMoved ? movedTo(before, named) : before), program: edited });
}

/** Whether `named` covers the experiment's network, as `mesh` covers any valid mesh. */
const isNamed = ({ network }: EditableExperiment, named: string): boolean =>
  typeof network === "string" &&
  `${network}:`.startsWith(`${named}:`) &&
  typeof topologyOrProblem(network) !== "string";

export function toggleBreakpoint({ file, line }: SourceLine): void {
  const others = breakpoints.value.filter((each) => each.file !== file || each.line !== line);
  breakpoints.value =
    others.length < breakpoints.value.length ? others : [...others, { file, line }];
}

/** Puts work on the page without archiving what was there. */
export function adopt(next: Workspace, own: boolean): void {
  batch(() => {
    experiment.value = next.experiment;
    pair.value = next.pair;
    breakpoints.value = next.breakpoints;
    openFile.value = next.experiment.program.name;
    isOwn.value = own;
    edition.value++;
  });
}

function archiveCurrent(): void {
  const { name, source } = program.value;
  const kept = addToArchive({
    title: formatTitle(experiment.value),
    text: JSON.stringify(stored(workspace.value)),
    isExample:
      typeof network.value === "string" &&
      PROGRAMS.some((each) => `${each.name}.rasm` === name && selfContained(each.file) === source),
  });
  notify({
    text: `${kept.title} is kept under Earlier work.`,
    action: { label: "Bring it back", run: () => restoreArchived(kept) },
  });
}

/** What was there goes into the archive, unless it is only an example. */
export function replaceWorkspace(next: Workspace, own: boolean): void {
  if (isOwn.value && JSON.stringify(workspace.value) !== JSON.stringify(next)) archiveCurrent();
  adopt(next, own);
}

/** The pair is kept if the network is the same. */
export function replaceExperiment(next: EditableExperiment, own: boolean): void {
  const kept: Pair = next.network === network.value ? pair.value : [];
  replaceWorkspace({ experiment: next, pair: kept, breakpoints: [] }, own);
}

export function restoreArchived({ title, text }: ArchiveEntry): void {
  try {
    replaceWorkspace(checkWorkspace(JSON.parse(text)), true);
  } catch (error) {
    notifyProblem(
      `${title} cannot be opened: ${error instanceof InputError ? error.message : "it is damaged"}.`,
    );
  }
}
