/** The experiment's traffic and settings, beside its faults. The settings come from the table that makes the flags of `run`. */
import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useRef } from "preact/hooks";
import {
  FIELDS,
  FIELD_GROUPS,
  FIELD_NAMES,
  type Field,
  NAMED_TRAFFIC,
  type Settings,
  defaultsFor,
  fieldsTagged,
} from "../../../experiments/index.js";
import { flagOf } from "../../../reports/index.js";
import { choicesOf, numberOrText, unlessRefused } from "../../../support/index.js";
import { Region } from "../shell/controls.js";
import { TextInput } from "../shell/text-input.js";
import { change, changeSettings, edition, experiment } from "../state/workspace.js";
import { withTraffic } from "../workspace/networks.js";
import { problemWith } from "../workspace/workspace.js";
import { Faults } from "./faults.js";

const COMMON = fieldsTagged("common");

function formatLabel(name: string): string {
  const words = flagOf(name)
    .slice(2)
    .replaceAll("-", " ")
    .replace(/^vc(?=s?\b)|^ipc$/, (word) => word.toUpperCase());
  return words[0].toUpperCase() + words.slice(1);
}

/** Text that is not valid stays in the box, with the reason, and changes nothing. */
function TextBox(props: {
  label: string;
  title: string;
  value: string;
  placeholder: string;
  apply: (text: string) => string | undefined;
}): JSX.Element {
  const { label, title, value, placeholder, apply } = props;
  const refused = useSignal<{ text: string; problem: string } | undefined>(undefined);
  const onText = (text: string): void => {
    const problem = text.trim() === value ? undefined : apply(text.trim());
    refused.value = problem === undefined ? undefined : { text, problem };
  };
  return (
    <div class="setting" title={title}>
      <label>
        {label}
        <TextInput
          value={refused.value?.text ?? value}
          placeholder={placeholder}
          aria-invalid={!!refused.value}
          onText={onText}
        />
      </label>
      {refused.value && (
        <small class="bad" role="alert">
          {refused.value.problem}
        </small>
      )}
    </div>
  );
}

function findDefault(name: keyof Settings): Settings[keyof Settings] | undefined {
  const { derived, slottedDefault, default: usual } = FIELDS[name];
  if (derived) return undefined;
  // Options that contradict each other are reported with the proof.
  const defaults = unlessRefused(() => defaultsFor(experiment.value));
  return defaults?.[name] ?? usual ?? slottedDefault;
}

function Setting({ name }: { name: keyof Settings }): JSX.Element {
  const field: Field<unknown> = FIELDS[name];
  const [label, value, choices] = [
    formatLabel(name),
    experiment.value[name],
    choicesOf(field.schema()),
  ];
  const title = `${field.meaning}${field.derived ? `. By default, ${field.derived}` : ""}`;
  const usual = findDefault(name);
  const standard = usual === undefined ? "automatic" : String(usual);
  const apply = (text: string): string | undefined => {
    const fields = { [name]: text === "" ? undefined : numberOrText(text) };
    return problemWith(fields) ?? void changeSettings(fields);
  };
  if (field.value && !choices)
    return (
      <TextBox {...{ label, title, apply }} value={String(value ?? "")} placeholder={standard} />
    );
  return (
    <div class="setting" title={title}>
      <label>
        {label}
        {choices ? (
          <select
            value={value === usual ? "" : String(value ?? "")}
            onChange={(event) => apply(event.currentTarget.value)}
          >
            <option value="">{standard}</option>
            {choices
              .filter((each) => each !== usual)
              .map((each) => (
                <option key={each}>{each}</option>
              ))}
          </select>
        ) : (
          <input
            type="checkbox"
            checked={(value ?? field.default) === true}
            onChange={({ currentTarget: { checked } }) =>
              changeSettings({
                [name]: checked === !!field.default && !field.derived ? undefined : checked,
              })
            }
          />
        )}
      </label>
    </div>
  );
}

function Traffic(): JSX.Element {
  const { traffic = "uniform" } = experiment.value;
  const [, pattern = "", options = ""] =
    (typeof traffic === "string" && /^([^:]*):?(.*)$/s.exec(traffic)) || [];
  const apply = (text: string): string | undefined =>
    problemWith({ traffic: text }) ??
    void change(withTraffic(experiment.value, text === "uniform" ? undefined : text));
  return (
    <>
      <div class="setting">
        <label>
          Traffic
          <select value={pattern} onChange={(event) => apply(event.currentTarget.value)}>
            {!NAMED_TRAFFIC.some(({ name }) => name === pattern) && (
              <option value={pattern} disabled>
                {pattern || "from a file"}
              </option>
            )}
            {NAMED_TRAFFIC.map(({ name, summary }) => (
              <option key={name} title={summary}>
                {name}
              </option>
            ))}
          </select>
        </label>
      </div>
      <TextBox
        key={pattern}
        label="Traffic options"
        title="As after the colon of --traffic, such as terminal=5,fraction=0.2"
        value={options}
        placeholder="none"
        apply={(text) => apply([pattern || "uniform", text].filter(Boolean).join(":"))}
      />
    </>
  );
}

const settings = (names: readonly (keyof Settings)[]): JSX.Element[] =>
  names.map((name) => <Setting key={name} name={name} />);

function Group({ group, title }: { group: string; title: string }): JSX.Element {
  const names = FIELD_NAMES.filter(
    (name) => FIELDS[name].group === group && !COMMON.includes(name),
  );
  // Once open, it stays so when its last option is cleared.
  const isInUse = useRef(false);
  isInUse.current ||= names.some((name) => experiment.value[name] !== undefined);
  return (
    <details open={isInUse.current || undefined}>
      <summary>{title}</summary>
      <div class="setting-grid">{settings(names)}</div>
    </details>
  );
}

export function SettingsPanel(): JSX.Element {
  return (
    <>
      <Region key={edition.value} label="Traffic and routers" class="wide">
        <div class="setting-grid">
          <Traffic />
          {settings(COMMON)}
        </div>
        {Object.entries(FIELD_GROUPS).map(([group, title]) => (
          <Group key={group} group={group} title={title} />
        ))}
      </Region>
      <Region label="Faults">
        <Faults />
      </Region>
    </>
  );
}
