import type { JSX } from "preact";
import { EditorPane } from "../editor/editor-pane.js";
import { LessonCard } from "../lessons/lesson-card.js";
import { NetworkPane } from "../map/network-pane.js";
import { dismiss, notices } from "../state/notices.js";
import { dockShare, editorShare } from "../state/preferences.js";
import { IconButton } from "./controls.js";
import { Dock } from "./dock.js";
import { Header } from "./header.js";
import { Splitter } from "./splitter.js";

function Notices(): JSX.Element {
  return (
    <aside class="notices" aria-label="Notices" aria-live="polite">
      {notices.value.map((notice) => (
        <div
          key={notice.text}
          class={`notice ${notice.isProblem ? "bad" : ""}`}
          role={notice.isProblem ? "alert" : undefined}
        >
          <p>{notice.text}</p>
          {notice.action && (
            <button onClick={() => (dismiss(notice), notice.action?.run())}>
              {notice.action.label}
            </button>
          )}
          <IconButton icon="close" label="Dismiss" onClick={() => dismiss(notice)} />
        </div>
      ))}
    </aside>
  );
}

export function App(): JSX.Element {
  const shares = {
    "--editor": `${100 * editorShare.value}vw`,
    "--dock": `${100 * dockShare.value}vh`,
  };
  return (
    <>
      <Header />
      <main style={shares}>
        <div class="upper">
          <EditorPane />
          <Splitter label="Width of the editor" share={editorShare} isUpright />
          <NetworkPane />
          <LessonCard />
        </div>
        <Splitter label="Height of the tabs" share={dockShare} isUpright={false} />
        <Dock />
      </main>
      <Notices />
    </>
  );
}
