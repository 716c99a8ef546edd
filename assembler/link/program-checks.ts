/** Runs the flow checks on a program and on its processor's routine. */
import {
  type Image,
  type Program,
  decode,
  registerNames,
  registerWritten,
  registersRead,
} from "../../isa/index.js";
import { FlowCheck, type RegisterRoles } from "./flow-checks.js";
import {
  FlowGraph,
  type InstructionCounts,
  type Listing,
  countInstructions,
  findResumeAddresses,
} from "./flow-graph.js";

export interface Listings {
  readonly handler: Listing;
  readonly routine?: Listing;
}

export function decodeProgram({ words, routine }: Program): Listings {
  return { handler: words.map(decode), routine: routine?.words.map(decode) };
}

export function checkProgram(
  image: Pick<Image, "headers">,
  program: Pick<Program, "constants" | "states" | "scratch">,
  { handler, routine }: Listings,
  allowsInputs: boolean,
): { handler: FlowCheck; routine?: FlowCheck } {
  const constants = new Set(program.constants.map(({ register }) => register));
  const lasting = new Set([...image.headers, ...program.states].map(({ register }) => register));
  const roles: RegisterRoles = {
    names: registerNames(image, program),
    constants,
    lasting,
    loaded: new Set([...constants, ...lasting]),
    allowsInputs,
    inRoutine: false,
  };
  const checked = new FlowCheck(new FlowGraph(handler, findResumeAddresses(routine)), roles);
  if (!routine) return { handler: checked };
  // The routine has the router's constants, and whatever a `MSG` sends.
  const sent = sentRegisters(handler);
  const isSure = sent.size > 0 && !handler.includes(undefined);
  const loaded = new Set([...constants, ...(isSure ? sent : Array(256).keys())]);
  return {
    handler: checked,
    routine: new FlowCheck(new FlowGraph(routine), { ...roles, loaded, inRoutine: true }),
  };
}

export function instructionCounts(program: Program): InstructionCounts {
  const { handler, routine } = decodeProgram(program);
  const counts = countInstructions(new FlowGraph(handler, findResumeAddresses(routine)));
  // Each register that the routine sends back costs an `LR`, and only running it tells which.
  const sent = sentRegisters(handler);
  const sendsBack = routine?.some((instruction) => sent.has(registerWritten(instruction) ?? -1));
  return sendsBack ? { best: counts.best } : counts;
}

function sentRegisters(handler: Listing): Set<number> {
  return new Set(
    handler.flatMap((instruction) =>
      instruction?.type.mnemonic === "MSG" ? registersRead(instruction) : [],
    ),
  );
}
