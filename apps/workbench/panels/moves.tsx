/** Tables whose rows are tied to the arrows on the network, and to the lines of the source. */
import type { JSX } from "preact";
import type { SourcePlace } from "../../../emulator/index.js";
import { bareCode } from "../../../reports/index.js";
import { grouped } from "../../../support/index.js";
import { revealed } from "../editor/annotations.js";
import { Table } from "../shell/controls.js";
import { pointedAt } from "../state/overlay.js";
import { program } from "../state/workspace.js";

const MOST_ROWS = 128;

type Place = Omit<SourcePlace, "text"> & { column?: number };

export function LineLink({ place }: { place: Place }): JSX.Element {
  const { file, line, column = 1 } = place;
  return (
    <button class="link" onClick={() => (revealed.value = { file, line, column })}>
      {file === program.value.name ? `line ${line}` : `${file}:${line}`}
    </button>
  );
}

export function MoveTable<Move extends SourcePlace>(props: {
  moves: readonly Move[];
  columns: Readonly<Record<string, (move: Move) => string | number>>;
}): JSX.Element | null {
  const { moves, columns } = props;
  const point = (at?: number) => () => {
    pointedAt.value = at;
    if (at !== undefined) revealed.value = { file: moves[at].file, line: moves[at].line };
  };
  if (moves.length === 0) return null;
  return (
    <>
      <Table headings={["Arrow", ...Object.keys(columns), "Chosen by"]}>
        {moves.slice(0, MOST_ROWS).map((move, at) => (
          <tr
            key={at}
            class="pointable"
            onMouseEnter={point(at)}
            onMouseLeave={point()}
            onFocusIn={point(at)}
            onFocusOut={point()}
          >
            <td>{at + 1}</td>
            {Object.entries(columns).map(([heading, cell]) => (
              <td key={heading}>{cell(move)}</td>
            ))}
            <td>
              <LineLink place={move} /> <code>{bareCode(move.text).slice(0, 80)}</code>
            </td>
          </tr>
        ))}
      </Table>
      {moves.length > MOST_ROWS && (
        <p class="quiet">And {grouped(moves.length - MOST_ROWS)} more.</p>
      )}
    </>
  );
}
