/** The network's picture. For a large network, it shows the part round whatever is highlighted. */
import { computed, effect, signal, untracked } from "@preact/signals";
import type { ExperimentInput } from "../../../experiments/index.js";
import type { Outcome } from "../worker/client.js";
import type { Picture } from "../worker/picture.js";
import { Job } from "./job.js";
import { overlay } from "./overlay.js";
import { experiment, network } from "./workspace.js";

export const painter = new Job();
const reconfigure = computed(() => experiment.value.reconfigure);
/** The fields that decide twin switches. They are compared as text, so that other edits cause no redraw. */
const twinText = computed(() => {
  const { twins, twinLinks, program, traffic, seed } = experiment.value;
  const paths = twins === "best" && { program, traffic, seed };
  return twins === undefined ? "" : JSON.stringify({ twins, twinLinks, ...paths });
});
/** The fields that decide the graph. */
const subject = computed(() => ({
  network: network.value,
  reconfigure: reconfigure.value,
  twinned: twinText.value ? (JSON.parse(twinText.value) as ExperimentInput) : undefined,
}));
const drawn = signal<Outcome<Picture> & { readonly of?: typeof subject.value }>({});

export const picture = computed((): typeof drawn.value =>
  drawn.value.of === subject.value ? drawn.value : {},
);

const nearText = computed(() => {
  const { output } = picture.value;
  if (!output || output.routersShown === output.routers) return "";
  const { arrows, marks } = overlay.value;
  return [...new Set([...arrows.map(({ router }) => router), ...marks.keys()])].join();
});

export async function draw(): Promise<void> {
  const of = subject.value;
  const near = nearText.value.split(",").filter(Boolean).map(Number);
  const outcome = await painter.run("picture", { ...of, near });
  if (!painter.isBusy.value) drawn.value = { ...outcome, of };
}

export function startDrawing(): void {
  effect(() => {
    void [subject.value, nearText.value];
    untracked(() => void draw());
  });
}
