// Prints the time from a keystroke until the other pane has been drawn.
// `node tests/bench.js FILE WORD` types into the last WORD of that module, instead of a generated one of 100 KB.

import { readFile } from "node:fs/promises";

import { content, exposeEditors, settled, start } from "./browser.js";

const declaration = (index) => `
(:~ Lists the books of shelf ${index} that cost less than the limit. :)
declare function local:shelf-${index}($shelf as element(shelf), $limit as xs:decimal) as element(ul) {
  <ul class="books">{
    for $book in $shelf/book
    where $book/price < $limit
    order by $book/title
    return <li id="{ $book/@id }">{ concat($book/title, " by ", $book/author) }</li>
  }</ul>
};
`;

function generated() {
  let module = "";
  for (let index = 0; module.length < 100_000; index++) module += declaration(index);
  return `${module}local:shelf-0(., 30)\n`;
}

/** Runs in the page. */
async function keystroke([side, word]) {
  const view = window.editor(side);
  const at = view.state.doc.toString().lastIndexOf(word) + word.length;
  view.focus();
  view.dispatch({ selection: { anchor: at }, scrollIntoView: true });
  await new Promise((resolve) => setTimeout(resolve, 500));
  const begun = performance.now();
  view.dispatch({ changes: { from: at, insert: "x" }, userEvent: "input.type" });
  await new Promise((resolve) => {
    const observer = new MutationObserver(() => document.body.ariaBusy === "false" && resolve(observer.disconnect()));
    observer.observe(document.body, { attributes: true });
  });
  await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  return performance.now() - begun;
}

const [file, word = "author"] = process.argv.slice(2);
const module = file ? await readFile(file, "utf8") : generated();
const site = await start();
const page = await site.browser.newPage();
await exposeEditors(page);
await page.goto(`${site.origin}/#${new URLSearchParams({ q: module })}`);

console.log(`Playground, on a module of ${Math.round(module.length / 1000)} KB (median and worst of 15 keystrokes)`);
for (const lossless of [false, true]) {
  for (const side of ["text", "xml"]) {
    await page.setChecked("#lossless", lossless);
    await settled(page);
    const other = side === "text" ? "xml" : "text";
    const before = await content(page, other);
    const times = [];
    for (let run = 0; run < 15; run++) times.push(await page.evaluate(keystroke, [side, word]));
    if ((await content(page, other)).length < before.length + 15) throw new Error("the other pane did not follow");
    times.sort((a, b) => a - b);
    console.log(
      `  ${side} to ${other}${lossless ? ", lossless" : ""}: ${times[7].toFixed(0)} ms, ${times[14].toFixed(0)} ms`,
    );
  }
}
await site.stop();
