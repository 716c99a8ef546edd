/** The experiment's faults and other events, and a form that adds a fault. */
import type { JSX } from "preact";
import type { FaultSpec } from "../../../experiments/index.js";
import { counted, grouped } from "../../../support/index.js";
import { IconButton } from "../shell/controls.js";
import { notifyProblem } from "../state/notices.js";
import { changeFaults, changeSettings, experiment } from "../state/workspace.js";
import { problemWith } from "../workspace/workspace.js";

function faultText(fault: FaultSpec): string {
  const what =
    "random" in fault
      ? counted(fault.random, "random link")
      : `Router ${fault.router}${fault.port === undefined ? "" : `, port ${fault.port}`}`;
  const how =
    "stuck" in fault && fault.stuck ? `, jammed ${fault.stuck}` : fault.hidden ? ", hidden" : "";
  return what + how + (fault.cycle ? `, from cycle ${grouped(fault.cycle)}` : "");
}

const FAULT_KINDS: Readonly<Record<string, object>> = {
  dead: {},
  "dead, hidden": { hidden: true },
  "jammed straight": { stuck: "straight" },
  "jammed crossed": { stuck: "crossed" },
};

const chip = (text: string, label: string, remove: () => void): JSX.Element => (
  <li>
    {text}
    <IconButton icon="close" label={label} onClick={remove} />
  </li>
);

export function Faults(): JSX.Element {
  const { faults = [], reprogram = [], reconfigure = [] } = experiment.value;
  const add = (event: Event & { currentTarget: HTMLFormElement }): void => {
    event.preventDefault();
    const given = [...event.currentTarget.querySelectorAll("input")].filter(
      ({ value }) => value !== "",
    );
    const kind = event.currentTarget.querySelector("select")?.value ?? "dead";
    const fault = Object.fromEntries([
      ...given.map(({ name, valueAsNumber }) => [name, valueAsNumber]),
      ...Object.entries(FAULT_KINDS[kind]),
    ]) as FaultSpec;
    const problem = problemWith({ faults: [fault] });
    if (problem) return notifyProblem(`That cannot fail: ${problem}.`);
    changeFaults([...faults, fault]);
    event.currentTarget.reset();
  };
  const faultChip = (fault: FaultSpec, at: number): JSX.Element =>
    chip(faultText(fault), `Mend: ${faultText(fault)}`, () =>
      changeFaults(faults.toSpliced(at, 1)),
    );
  return (
    <>
      <h3>Faults</h3>
      <p class="quiet">
        Click a link to fail it, or name it here. With no port, the whole router fails.
      </p>
      <form class="row wrapping" onSubmit={add}>
        {["Router", "Port", "Cycle"].map((label) => (
          <label key={label}>
            {label}
            <input type="number" name={label.toLowerCase()} min={0} required={label === "Router"} />
          </label>
        ))}
        <label>
          Kind
          <select>
            {Object.keys(FAULT_KINDS).map((kind) => (
              <option key={kind}>{kind}</option>
            ))}
          </select>
        </label>
        <button>Fail</button>
      </form>
      <ul class="chips">
        {faults.slice(0, 200).map(faultChip)}
        {reconfigure.length > 0 &&
          chip(`Reconfigured in ${counted(reconfigure.length, "step")}`, "Do not reconfigure", () =>
            changeSettings({ reconfigure: undefined }),
          )}
        {reprogram.length > 0 &&
          chip(`Reprogrammed ${counted(reprogram.length, "time")}`, "Do not reprogram", () =>
            changeSettings({ reprogram: undefined }),
          )}
      </ul>
    </>
  );
}
