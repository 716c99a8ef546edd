/** Small parts that several panels use. */
import type { ComponentChildren, JSX } from "preact";
import type { Progress } from "../../../analysis/index.js";
import { grouped } from "../../../support/index.js";
import { notify } from "../state/notices.js";

/** Outlines in a square of 16. */
const ICONS = {
  play: "M4.5 3v10l8.5-5z",
  pause: "M5 3v10M11 3v10",
  stop: "M4 4h8v8H4z",
  close: "M4 4l8 8M12 4l-8 8",
  plus: "M3 8h10M8 3v10",
  minus: "M3 8h10",
  fit: "M2.5 6V2.5H6M10 2.5h3.5V6M13.5 10v3.5H10M6 13.5H2.5V10",
  back: "M10 3L5 8l5 5",
  forward: "M6 3l5 5-5 5",
  down: "M4 6l4 4 4-4",
  theme: "M13.5 9.5A5.7 5.7 0 0 1 6.5 2.5a5.7 5.7 0 1 0 7 7z",
};

export function Icon({ name }: { name: keyof typeof ICONS }): JSX.Element {
  return (
    <svg class={`icon ${name}`} viewBox="0 0 16 16" aria-hidden="true">
      <path d={ICONS[name]} />
    </svg>
  );
}

export function IconButton(props: {
  icon: keyof typeof ICONS;
  label: string;
  shortcut?: string;
  disabled?: boolean;
  onClick: () => void;
}): JSX.Element {
  const { icon, label, shortcut, disabled, onClick } = props;
  return (
    <button
      class="icon-button"
      aria-label={label}
      title={shortcut ? `${label} (${shortcut})` : label}
      disabled={disabled}
      onClick={onClick}
    >
      <Icon name={icon} />
    </button>
  );
}

export function ProgressText({ stage, done, total }: Progress): JSX.Element {
  return (
    <span class="progress quiet">
      <progress aria-label={stage} value={done} max={total} /> {stage}: {grouped(done)} of{" "}
      {grouped(total)}
    </span>
  );
}

/** A part of a panel that scrolls by itself, and so can be reached by the keyboard. */
export function Region(props: {
  label: string;
  class?: string;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <div class={`region ${props.class ?? ""}`} role="region" aria-label={props.label} tabIndex={0}>
      {props.children}
    </div>
  );
}

export function Table(props: { headings: string[]; children: ComponentChildren }): JSX.Element {
  const { headings, children } = props;
  return (
    <table>
      <thead>
        <tr>
          {headings.map((heading) => (
            <th key={heading} scope="col">
              {heading}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>{children}</tbody>
    </table>
  );
}

/** A heading and a finding in each row. A row with no heading goes on from the one before. */
export function Findings({ rows }: { rows: readonly (readonly string[])[] }): JSX.Element {
  return (
    <dl class="findings">
      {rows.map(([heading, text]) => (
        <>
          {heading && <dt>{heading}</dt>}
          <dd>{text}</dd>
        </>
      ))}
    </dl>
  );
}

export async function copy(text: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    notify({ text: "Copied." });
  } catch {
    notify({
      text: "The browser does not let this page copy. Select the text, and copy it yourself.",
    });
  }
}
