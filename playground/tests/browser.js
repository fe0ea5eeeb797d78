// Serves the built page on the loopback address, and drives it in Chromium.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

import { context } from "esbuild";
import { chromium } from "playwright-core";

function findChromium() {
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const candidates = process.env.PATH.split(delimiter).flatMap((folder) => names.map((name) => join(folder, name)));
  const found = process.env.CHROMIUM ?? candidates.find(existsSync);
  if (!found) throw new Error("Chromium is not on PATH: install it, or name it in CHROMIUM");
  return found;
}

export async function start() {
  const server = await context({});
  const servedir = fileURLToPath(new URL("../dist", import.meta.url));
  const { port } = await server.serve({ host: "127.0.0.1", port: 0, servedir });
  const browser = await chromium.launch({ executablePath: findChromium(), args: ["--disable-gpu", "--disable-quic"] });
  return {
    origin: `http://127.0.0.1:${port}`,
    browser,
    async stop() {
      await browser.close();
      await server.dispose();
    },
  };
}

/** Gives the page `editor(side)`, the CodeMirror view, as `EditorView.findFromDOM` would. */
export function exposeEditors(pageOrContext) {
  return pageOrContext.addInitScript(() => {
    window.editor = (side) => document.querySelector(`#${side} .cm-content`).cmTile.root.view;
  });
}

export function settled(page) {
  return page.waitForFunction(() => document.body.ariaBusy === "false");
}

export async function content(page, side) {
  await settled(page);
  return page.evaluate((side) => window.editor(side).state.doc.toString(), side);
}

/** Selects the first occurrence of a string, or puts the cursor that far into it. */
export function select(page, side, needle, cursor) {
  return page.evaluate(
    ([side, needle, cursor]) => {
      const view = window.editor(side);
      const at = view.state.doc.toString().indexOf(needle);
      if (at < 0) throw new Error(`the editor has no ${needle}`);
      view.focus();
      const selection = cursor === null ? { anchor: at, head: at + needle.length } : { anchor: at + cursor };
      view.dispatch({ selection, scrollIntoView: true });
    },
    [side, needle, cursor ?? null],
  );
}
