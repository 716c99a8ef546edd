/** The page's entry. */
import { render } from "preact";
import { App } from "./shell/app.js";
import { keepFocus } from "./shell/focus.js";
import { listenForInput } from "./shell/input.js";
import { startAnalysing } from "./state/analysis.js";
import { startAutosave } from "./state/autosave.js";
import { startDrawing } from "./state/picture.js";
import { startWatchingSession } from "./state/session.js";
import "./styles/theme.css";
import "./styles/controls.css";
import "./styles/layout.css";
import "./styles/editor.css";
import "./styles/panels.css";

void startAutosave().finally(() => {
  startAnalysing();
  startDrawing();
  startWatchingSession();
  listenForInput();
  keepFocus();
  render(<App />, document.body);
});
