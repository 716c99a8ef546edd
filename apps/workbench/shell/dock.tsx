/** The tabs along the foot of the page. */
import type { JSX } from "preact";
import { ConsolePanel } from "../panels/console.js";
import { DebuggerPanel, DebuggerTools } from "../panels/debugger.js";
import { ProofPanel } from "../panels/proof.js";
import { ResultsPanel } from "../panels/results.js";
import { RoutePanel } from "../panels/route.js";
import { SettingsPanel } from "../panels/settings.js";
import { TABS, tab } from "../state/preferences.js";

const PANELS = {
  Proof: ProofPanel,
  Route: RoutePanel,
  Debugger: DebuggerPanel,
  Console: ConsolePanel,
  Results: ResultsPanel,
  Settings: SettingsPanel,
};

function onKeyDown({ key }: KeyboardEvent): void {
  const at = TABS.indexOf(tab.value);
  const next = { ArrowLeft: at - 1, ArrowRight: (at + 1) % TABS.length, Home: 0, End: -1 }[key];
  if (next === undefined) return;
  tab.value = TABS.at(next) ?? tab.value;
  document.getElementById(`tab-${tab.value}`)?.focus();
}

export function Dock(): JSX.Element {
  const Panel = PANELS[tab.value];
  return (
    <section class="pane dock" aria-label="Findings">
      <div class="bar">
        <div role="tablist" class="grow" onKeyDown={onKeyDown}>
          {TABS.map((name) => (
            <button
              key={name}
              id={`tab-${name}`}
              role="tab"
              aria-selected={name === tab.value}
              aria-controls="panel"
              tabIndex={name === tab.value ? 0 : -1}
              onClick={() => (tab.value = name)}
            >
              {name}
            </button>
          ))}
        </div>
        {(tab.value === "Debugger" || tab.value === "Console") && <DebuggerTools />}
      </div>
      <div
        id="panel"
        class={`panel ${tab.value.toLowerCase()}`}
        role="tabpanel"
        aria-labelledby={`tab-${tab.value}`}
      >
        <Panel />
      </div>
    </section>
  );
}
