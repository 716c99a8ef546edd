/** CodeMirror, kept in step with the work. */
import { acceptCompletion } from "@codemirror/autocomplete";
import {
  defaultKeymap,
  history,
  historyKeymap,
  indentLess,
  indentMore,
} from "@codemirror/commands";
import { indentUnit } from "@codemirror/language";
import { type Diagnostic, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { highlightSelectionMatches, searchKeymap } from "@codemirror/search";
import { Annotation, EditorState, type Text } from "@codemirror/state";
import {
  type Command,
  EditorView,
  type ViewUpdate,
  drawSelection,
  highlightSpecialChars,
  keymap,
} from "@codemirror/view";
import { batch, computed, effect, untracked } from "@preact/signals";
import type { Note } from "../../../assembler/index.js";
import type { SourceLine } from "../../../isa/index.js";
import { currentCheck } from "../state/analysis.js";
import { view as debugView } from "../state/session.js";
import {
  breakpoints,
  editFile,
  edition,
  openFile,
  program,
  toggleBreakpoint,
} from "../state/workspace.js";
import { filesOf } from "../workspace/workspace.js";
import { margins, revealed } from "./annotations.js";
import { help } from "./help.js";
import { language } from "./language.js";
import { marginsWith, setMargins } from "./margins.js";

const TAB_COLUMNS = 8;
/** Marks a change that came from the workspace, and so need not be written back to it. */
const fromWork = Annotation.define<boolean>();

const text = computed(() => filesOf(program.value).get(openFile.value) ?? "");

/** A breakpoint follows the first word of its line, and goes if the whole line does. */
function followed({ changes, startState, state }: ViewUpdate, mark: SourceLine): SourceLine[] {
  if (mark.file !== openFile.value) return [mark];
  if (mark.line > startState.doc.lines) return [];
  const { from, to, text: line } = startState.doc.line(mark.line);
  const isGone =
    from < to &&
    changes.mapPos(from, 1) === changes.mapPos(Math.min(to + 1, startState.doc.length), -1);
  const position = changes.mapPos(from + line.length - line.trimStart().length, 1);
  return isGone ? [] : [{ ...mark, line: state.doc.lineAt(position).number }];
}

function onUpdate(update: ViewUpdate): void {
  if (!update.docChanged) return;
  // The effects that these set off dispatch to the editor, which they may do from a listener.
  batch(() => {
    if (breakpoints.value.length > 0)
      breakpoints.value = breakpoints.value.flatMap((mark) => followed(update, mark));
    if (!update.transactions.some((each) => each.annotation(fromWork)))
      editFile(openFile.value, update.state.doc.toString());
  });
}

const toggle = (line: number): void => toggleBreakpoint({ file: openFile.value, line });

/** Spaces up to the next column, as assembly is laid out. */
const toNextColumn: Command = (view) => {
  const { empty, head } = view.state.selection.main;
  if (!empty) return indentMore(view);
  const column = head - view.state.doc.lineAt(head).from;
  view.dispatch(view.state.replaceSelection(" ".repeat(TAB_COLUMNS - (column % TAB_COLUMNS))));
  return true;
};

function newState(doc: string): EditorState {
  const extensions = [
    history(),
    drawSelection(),
    highlightSpecialChars(),
    highlightSelectionMatches(),
    language,
    help,
    marginsWith(toggle),
    indentUnit.of(" ".repeat(TAB_COLUMNS)),
    keymap.of([
      {
        key: "Tab",
        run: (view) => acceptCompletion(view) || toNextColumn(view),
        shift: indentLess,
      },
      {
        key: "F9",
        run: ({ state }) => (toggle(state.doc.lineAt(state.selection.main.head).number), true),
      },
      ...defaultKeymap,
      ...historyKeymap,
      ...searchKeymap,
      ...lintKeymap,
    ]),
    EditorView.contentAttributes.of({
      "aria-label": "Program",
      "aria-description": "Press Escape and then Tab to leave the editor. F9 sets a breakpoint.",
      tabindex: "0",
    }),
    EditorView.updateListener.of(onUpdate),
  ];
  return EditorState.create({ doc, extensions });
}

function offsetAt(doc: Text, line: number, column = 1): number {
  const { from, to } = doc.line(Math.max(1, Math.min(line, doc.lines)));
  return Math.min(to, from + column - 1);
}

/** A mistake in another file is shown at whatever in this one led there. */
function diagnosticsFor(doc: Text): Diagnostic[] {
  return (currentCheck.value?.diagnostics ?? []).flatMap((diagnostic) => {
    const { severity, message, notes } = diagnostic;
    const place = [diagnostic, ...notes].find(({ file }: Note) => file === openFile.value);
    if (!place) return [];
    const [from, to] = [0, place.length].map((offset) =>
      offsetAt(doc, place.line, place.column + offset),
    );
    return [{ from, to, severity, message }];
  });
}

/** The least change that makes one text the other, so that the cursor and breakpoints stay. */
function difference(old: string, next: string): { from: number; to: number; insert: string } {
  let [start, end] = [0, 0];
  const shorter = Math.min(old.length, next.length);
  while (start < shorter && old[start] === next[start]) start++;
  while (end < shorter - start && old.at(-1 - end) === next.at(-1 - end)) end++;
  return { from: start, to: old.length - end, insert: next.slice(start, next.length - end) };
}

/** Returns a function that removes the editor. */
export function mountEditor(parent: HTMLElement): () => void {
  const view = new EditorView({ parent });
  let shown: { edition?: number; file: string } = { file: "" };
  /** The states of the program's other files, each with its cursor and its history. */
  const states = new Map<string, EditorState>();
  let diagnosed: unknown;
  const reveal = (place: typeof revealed.value): void => {
    if (!place || !filesOf(program.value).has(place.file)) return;
    openFile.value = place.file;
    sync();
    const anchor = offsetAt(view.state.doc, place.line, place.column);
    view.dispatch({
      effects: EditorView.scrollIntoView(anchor, { yMargin: 40 }),
      selection: place.column ? { anchor } : undefined,
    });
    if (place.column) view.focus();
  };
  const sync = (): void => {
    if (shown.edition !== edition.value || shown.file !== openFile.value) {
      if (shown.edition === edition.value) states.set(shown.file, view.state);
      else states.clear();
      shown = { edition: edition.value, file: openFile.value };
      diagnosed = undefined;
      view.setState(states.get(shown.file) ?? newState(text.value));
    }
    const old = view.state.doc.toString();
    if (old !== text.value)
      view.dispatch({ changes: difference(old, text.value), annotations: fromWork.of(true) });
  };
  const currentLine = computed(() => debugView.value?.handler?.line);
  const stops = [
    effect(() => {
      void [edition.value, openFile.value, text.value];
      untracked(sync);
    }),
    effect(() => {
      void [edition.value, openFile.value];
      view.dispatch({ effects: setMargins.of(margins.value) });
      if (!currentCheck.value || diagnosed === currentCheck.value) return;
      diagnosed = currentCheck.value;
      view.dispatch(setDiagnostics(view.state, diagnosticsFor(view.state.doc)));
    }),
    currentLine.subscribe(reveal),
    revealed.subscribe(reveal),
  ];
  return () => {
    for (const stop of stops) stop();
    view.destroy();
  };
}
