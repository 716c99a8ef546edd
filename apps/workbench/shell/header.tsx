/** The page's title, and what concerns the work as a whole. */
import { useSignal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import { LESSONS, startLesson } from "../lessons/lessons.js";
import { archive, removeFromArchive } from "../state/archive.js";
import { link } from "../state/autosave.js";
import { openFiles, saveExperiment, saveProgram } from "../state/files.js";
import { canStop, stopAll } from "../state/player.js";
import { switchTheme, theme } from "../state/preferences.js";
import { restoreArchived } from "../state/workspace.js";
import { Icon, IconButton, copy } from "./controls.js";

/** Some mail and chat programs cut a longer link. */
const LONG_LINK = 8000;

function Menu(props: {
  label: string;
  onOpen?: () => void;
  children: ComponentChildren;
}): JSX.Element {
  const id = `menu-${props.label.replace(" ", "-")}`;
  const place = ({ currentTarget }: { currentTarget: HTMLElement }): void => {
    const menu = document.getElementById(id);
    if (menu)
      menu.style.right = `${Math.max(8, innerWidth - currentTarget.getBoundingClientRect().right)}px`;
    props.onOpen?.();
  };
  return (
    <>
      <button class="plain" popovertarget={id} onClick={place}>
        {props.label} <Icon name="down" />
      </button>
      <div
        id={id}
        class="menu"
        popover="auto"
        onClick={({ target, currentTarget }) =>
          target instanceof Element && target.closest("button") && currentTarget.hidePopover()
        }
      >
        {props.children}
      </div>
    </>
  );
}

function Item(props: { label: string; note: string; onClick: () => void }): JSX.Element {
  const { label, note, onClick } = props;
  return (
    <button class="item" onClick={onClick}>
      {label} <small>{note}</small>
    </button>
  );
}

function Share(): JSX.Element {
  const address = useSignal("");
  const refresh = async (): Promise<void> => {
    address.value = "";
    address.value = await link();
  };
  return (
    <Menu label="Share" onOpen={() => void refresh()}>
      <p>This link holds the program and the whole experiment. Nothing is uploaded.</p>
      <div class="row">
        <input
          class="grow"
          aria-label="Link"
          readOnly
          value={address.value}
          onFocus={(event) => event.currentTarget.select()}
        />
        <button class="primary" onClick={() => void copy(address.value)}>
          Copy
        </button>
      </div>
      {address.value.length > LONG_LINK && (
        <p>It is long enough for some programs to cut it. A saved experiment is safer.</p>
      )}
    </Menu>
  );
}

export function chooseFiles(): void {
  document.querySelector<HTMLInputElement>("input[type=file]")?.click();
}

function onFiles({ currentTarget }: { currentTarget: HTMLInputElement }): void {
  void openFiles([...(currentTarget.files ?? [])]);
  currentTarget.value = "";
}

export function Header(): JSX.Element {
  return (
    <header class="bar">
      <img src="workbench.svg" alt="" width={22} height={22} />
      <h1 class="grow">
        Flitwork <span class="quiet">workbench</span>
      </h1>
      <button
        class="stop"
        title="Stop whatever is being worked out (Ctrl+.)"
        disabled={!canStop.value}
        onClick={stopAll}
      >
        <Icon name="stop" /> Stop
      </button>
      <Menu label="Lessons">
        {LESSONS.map(({ title, summary }, at) => (
          <Item
            key={title}
            label={`${at + 1}. ${title}`}
            note={summary}
            onClick={() => startLesson(at)}
          />
        ))}
      </Menu>
      <button
        class="plain"
        title="A program, a graph, an experiment or a BookSim2 file (Ctrl+O)"
        onClick={chooseFiles}
      >
        Open
      </button>
      <input type="file" multiple hidden onChange={onFiles} />
      <Menu label="Save">
        <Item label="Program" note="The text in the editor (Ctrl+S)" onClick={saveProgram} />
        <Item
          label="Experiment"
          note="Program, network and settings, for flitwork run"
          onClick={saveExperiment}
        />
      </Menu>
      {archive.value.length > 0 && (
        <Menu label="Earlier work">
          {archive.value.map((each) => (
            <div key={each.text} class="archived">
              <Item
                label={each.title}
                note={new Date(each.time).toLocaleString()}
                onClick={() => restoreArchived(each)}
              />
              <IconButton
                icon="close"
                label="Remove from Earlier work"
                onClick={() => removeFromArchive(each)}
              />
            </div>
          ))}
        </Menu>
      )}
      <Share />
      <IconButton
        icon="theme"
        label={`Use the ${theme.value === "dark" ? "light" : "dark"} theme`}
        onClick={switchTheme}
      />
    </header>
  );
}
