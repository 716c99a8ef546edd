import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { programsFor } from "../../../programs/index.js";
import { chooseProgram, opener } from "../state/files.js";
import { canStop } from "../state/player.js";
import { network, openFile, program } from "../state/workspace.js";
import { topologyId } from "../workspace/networks.js";
import { filesOf } from "../workspace/workspace.js";
import { executions } from "./annotations.js";
import { mountEditor } from "./code-editor.js";
import { Verdict } from "./verdict.js";

function FileName(): JSX.Element {
  const files = [...filesOf(program.value).keys()];
  if (files.length === 1) return <h2 class="file-name">{files[0]}</h2>;
  return (
    <select
      aria-label="File"
      value={openFile.value}
      onChange={(event) => (openFile.value = event.currentTarget.value)}
    >
      {files.map((file) => (
        <option key={file} value={file}>
          {file}
        </option>
      ))}
    </select>
  );
}

function Examples(): JSX.Element {
  const programs = programsFor(topologyId(network.value));
  const choose = (select: HTMLSelectElement): void => {
    void chooseProgram(network.value, select.value);
    select.value = "";
  };
  return (
    <select
      class="examples"
      aria-label="Examples"
      value=""
      onChange={(event) => choose(event.currentTarget)}
      onKeyDown={(event) => {
        // On a closed list, an arrow would take the first example, and never reach another.
        if (event.key !== "ArrowDown" || !("showPicker" in event.currentTarget)) return;
        event.preventDefault();
        event.currentTarget.showPicker();
      }}
    >
      <option value="" disabled>
        Examples
      </option>
      {programs.length === 0 && (
        <option value="synthesised">Synthesise a program for this graph</option>
      )}
      {programs.map(({ name, summary }) => (
        <option key={name} value={name}>
          {name}: {summary}
        </option>
      ))}
    </select>
  );
}

function Legend(): JSX.Element {
  const { of } = executions.value;
  const text = opener.isBusy.value && canStop.value ? "Opening…" : of && `Counts: executions ${of}`;
  return (
    <span class="quiet grow" title={text}>
      {text}
    </span>
  );
}

export function EditorPane(): JSX.Element {
  const host = useRef<HTMLDivElement>(null);
  useEffect(() => (host.current ? mountEditor(host.current) : undefined), []);
  return (
    <section class="pane editor" aria-label="Editor">
      <div class="bar">
        <FileName />
        <Legend />
        <Examples />
      </div>
      <div class="code" ref={host} />
      <Verdict />
    </section>
  );
}
