/** The built workbench, served by the real command and opened in a real Chromium. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import axe from "axe-core";
import { chromium } from "playwright-core";
import { picture } from "../../apps/workbench/worker/picture.js";
import { CLI } from "../helpers.js";

/** CHROMIUM names one that is not on the path. */
export const executablePath =
  process.env.CHROMIUM ??
  process.env.PATH.split(delimiter)
    .flatMap((folder) =>
      ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)),
    )
    .find(existsSync);

export function launch() {
  const args = [
    "--disable-gpu",
    "--disable-quic",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
  ];
  return chromium.launch({ executablePath, args });
}

export async function startServer(...args) {
  const server = spawn(process.execPath, [CLI, "workbench", "--json", "--port", "0", ...args]);
  const [output] = await once(server.stdout, "data");
  return { url: JSON.parse(output).url, stop: () => (server.kill("SIGINT"), once(server, "exit")) };
}

/** A page as a user works it. `problems` gathers its errors, and any request that is not for its own files. */
export class Workbench {
  problems = [];

  constructor(page, url) {
    this.page = page;
    const folder = new URL(".", url).href;
    page.setDefaultTimeout(30_000);
    page.on("pageerror", (error) => this.problems.push(error.stack));
    page.on(
      "console",
      (message) =>
        ["error", "warning"].includes(message.type()) && this.problems.push(message.text()),
    );
    page.on(
      "dialog",
      (dialog) => (this.problems.push(`dialog: ${dialog.message()}`), dialog.dismiss()),
    );
    page.on("request", (request) => {
      if (!request.url().startsWith(folder) && !/^(?:blob|data):/.test(request.url()))
        this.problems.push(request.url());
    });
  }

  static async open(browser, url, options = {}) {
    const context =
      options.context ??
      (await browser.newContext({ viewport: { width: 1280, height: 720 }, ...options }));
    const bench = new Workbench(await context.newPage(), url);
    await bench.page.goto(url);
    return bench;
  }

  button = (name) => this.page.getByRole("button", { name, exact: true });
  click = (name) => this.button(name).click();
  tab = (name) => this.page.getByRole("tab", { name }).click();
  text = (selector) => this.page.locator(selector).first().innerText();
  texts = (selector) => this.page.locator(selector).allInnerTexts();
  see = (selector, hasText) => this.page.locator(selector, { hasText }).first().waitFor();
  /** Waits until it is of the text that is now in the editor. */
  verdict = (text) => this.see('.verdict[aria-busy="false"]', text);
  source = async () => (await this.page.locator(".cm-line").allTextContents()).join("\n");

  async fill(label, text) {
    const input = this.page.getByLabel(label, { exact: true });
    await input.fill(text);
    await input.press("Enter");
  }

  async write(source) {
    await this.page.getByLabel("Program", { exact: true }).focus();
    await this.page.keyboard.press("Control+a");
    await this.page.keyboard.insertText(source);
  }

  async goToLine(line, key = "End") {
    await this.page.getByLabel("Program", { exact: true }).focus();
    for (const each of ["Control+Home", ...Array(line - 1).fill("ArrowDown"), key])
      await this.page.keyboard.press(each);
  }

  async lesson(title) {
    await this.click("Lessons");
    await this.page.getByRole("button", { name: title }).click();
  }

  openFiles(files) {
    const entries = Object.entries(files).map(([name, data]) => ({
      name,
      mimeType: "text/plain",
      buffer: Buffer.from(data),
    }));
    return this.page.locator("input[type=file]").setInputFiles(entries);
  }

  async download(action) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), action()]);
    return {
      name: download.suggestedFilename(),
      text: readFileSync(await download.path(), "utf8"),
    };
  }

  async link() {
    await this.click("Share");
    await this.page.waitForFunction(
      () => document.querySelector('[aria-label="Link"]').value !== "",
    );
    const link = await this.page.getByLabel("Link").inputValue();
    await this.page.keyboard.press("Escape");
    return link;
  }

  /** On a router of the network, or halfway between two. */
  async clickOn(network, ...routers) {
    const canvas = this.page.locator(".canvas");
    await this.page.getByLabel(/^The network: /).waitFor();
    const { shapes } = picture({ network, near: [] });
    const [x, y, scale] = (await canvas.getAttribute("data-viewport")).split(" ").map(Number);
    const mean = (axis) =>
      routers.reduce((sum, router) => sum + shapes[router].centre[axis], 0) / routers.length;
    await canvas.click({ position: { x: x + scale * mean(0), y: y + scale * mean(1) } });
  }

  /** axe-core's serious and critical findings. */
  async barriers() {
    await this.page.evaluate(axe.source);
    const { violations } = await this.page.evaluate(() =>
      window.axe.run({ resultTypes: ["violations"], preload: false }),
    );
    return violations
      .filter(({ impact }) => impact === "serious" || impact === "critical")
      .flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html.slice(0, 160)}`));
  }
}
