import { Workbench, launch, startServer } from "../workbench/browser.js";
import { verdict } from "./measure.js";

const SECONDS = 5;

/** In the page: its long tasks, which are those over 50 ms, and its frames. */
const WATCH = `new Promise((resolve) => {
  const tasks = [];
  const observer = new PerformanceObserver((list) => tasks.push(...list.getEntries().map((task) => task.duration)));
  observer.observe({ type: "longtask" });
  const start = performance.now();
  let frames = 0;
  const count = (now) => now - start < ${1000 * SECONDS} ? (frames++, requestAnimationFrame(count)) : (observer.disconnect(), resolve({ tasks, frames }));
  requestAnimationFrame(count);
})`;

export async function animation() {
  const [browser, server] = await Promise.all([launch(), startServer()]);
  try {
    const bench = await Workbench.open(browser, server.url);
    await bench.fill("k", "16");
    await bench.tab("Settings");
    await bench.fill("Load", "0.12");
    await bench.verdict("65,536 pairs");
    await bench.tab("Debugger");
    const cycle = async () => Number((await bench.text(".cycle")).replace(/\D/g, ""));
    const rows = [
      `A 16×16 mesh at load 0.12, with the debugger's tab open, in Chromium ${browser.version()} with no GPU`,
    ];
    for (const speed of [60, 15, 300]) {
      await bench.page.getByLabel("Speed").selectOption(String(speed));
      const [from, watching] = [await cycle(), bench.page.evaluate(WATCH)];
      await bench.page.keyboard.press("Control+Enter");
      const { tasks, frames } = await watching;
      await bench.page.keyboard.press("Control+Enter");
      rows.push(
        `Asked for ${speed} cycles/s: ${(((await cycle()) - from) / SECONDS).toFixed(0)} cycles/s, ${(frames / SECONDS).toFixed(0)} frames/s, ` +
          `long tasks: ${tasks.map((task) => `${task} ms`).join(", ") || "none"}: ${verdict(tasks.length === 0, "none")}`,
      );
    }
    return rows;
  } finally {
    await Promise.all([browser.close(), server.stop()]);
  }
}
