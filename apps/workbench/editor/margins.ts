/** What stands beside the lines: breakpoints, machine words and execution counts; and the highlighted lines. */
import { type EditorState, type Extension, StateEffect, StateField } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  EditorView,
  GutterMarker,
  gutter,
  lineNumbers,
} from "@codemirror/view";
import { counted, grouped, maximum } from "../../../support/index.js";
import type { LineWords } from "../worker/check.js";

/** Each part is keyed by line number. */
export interface Margins {
  readonly breakpoints: ReadonlySet<number>;
  readonly words?: ReadonlyMap<number, LineWords>;
  readonly counts?: ReadonlyMap<number, number>;
  /** A line's class, and any words to show after it. */
  readonly picked: ReadonlyMap<number, { readonly kind: string; readonly note?: string }>;
}

export const setMargins = StateEffect.define<Margins>();

const margins = StateField.define<Margins>({
  create: () => ({ breakpoints: new Set(), picked: new Map() }),
  update: (value, { effects }) =>
    effects.findLast((effect) => effect.is(setMargins))?.value ?? value,
});

class Cell extends GutterMarker {
  constructor(
    readonly text: string,
    readonly title = "",
    /** From 0 to 1: how much of the cell a bar fills. */
    readonly share = 0,
  ) {
    super();
  }

  override eq(other: Cell): boolean {
    return this.text === other.text && this.title === other.title && this.share === other.share;
  }

  override toDOM(): HTMLElement {
    const cell = Object.assign(document.createElement("div"), {
      textContent: this.text,
      title: this.title,
    });
    cell.style.setProperty("--share", `${Math.round(100 * this.share)}%`);
    return cell;
  }
}

type Handlers = Parameters<typeof gutter>[0]["domEventHandlers"];

function column(
  name: string,
  cellOf: (all: Margins, line: number) => Cell | null,
  handlers?: Handlers,
): Extension {
  return gutter({
    class: name,
    renderEmptyElements: true,
    lineMarker: ({ state }, { from }) =>
      cellOf(state.field(margins), state.doc.lineAt(from).number),
    lineMarkerChange: ({ state, startState }) => state.field(margins) !== startState.field(margins),
    domEventHandlers: handlers,
  });
}

function breakpointCell({ breakpoints }: Margins, line: number): Cell | null {
  return breakpoints.has(line) ? new Cell("●", "Breakpoint") : null;
}

function wordCell({ words }: Margins, line: number): Cell | null {
  const { first, count = 0, listing = [] } = words?.get(line) ?? {};
  const more = count > listing.length ? [`${counted(count, "word")} in all`] : [];
  return first ? new Cell(count > 1 ? `${first}+` : first, [...listing, ...more].join("\n")) : null;
}

const compact = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });
const greatest = new WeakMap<object, number>();

function countCell({ words, counts }: Margins, line: number): Cell | null {
  if (!counts || !words?.has(line)) return null;
  const most = greatest.get(counts) ?? maximum([...counts.values()], 1);
  greatest.set(counts, most);
  const count = counts.get(line) ?? 0;
  const text = count < 10_000 ? grouped(count) : compact.format(count);
  return new Cell(text, `Executed ${counted(count, "time")}`, count / most);
}

function pickedLines(state: EditorState): DecorationSet {
  const ranges = [...state.field(margins).picked].flatMap(([line, { kind, note }]) => {
    if (line < 1 || line > state.doc.lines) return [];
    const mark = Decoration.line({ class: kind, attributes: note ? { "data-note": note } : {} });
    return mark.range(state.doc.line(line).from);
  });
  return Decoration.set(ranges, true);
}

export function marginsWith(toggleBreakpoint: (line: number) => void): Extension {
  const handlers: Handlers = {
    mousedown: ({ state }, { from }) => (toggleBreakpoint(state.doc.lineAt(from).number), true),
  };
  return [
    margins,
    column("breakpoints", breakpointCell, handlers),
    lineNumbers({ domEventHandlers: handlers }),
    column("words", wordCell),
    column("counts", countCell),
    EditorView.decorations.compute([margins, "doc"], pickedLines),
  ];
}
