// `make js-test` runs this outside the checkout, against the installed tarball.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { Worker } from "node:worker_threads";

import fontoxpath from "fontoxpath";
import { parseXmlDocument, serializeToWellFormedString } from "slimdom";
import * as xqx from "xqx-xquery";
import { assertRoundtrip, check, edit, format, outline, toText, toXml, XqxError } from "xqx-xquery";

const checkout = process.env.XQX_CHECKOUT ?? join(import.meta.dirname, "../../..");
const nested = (depth) => `${"(".repeat(depth)}1${")".repeat(depth)}`;
const node = (script, ...flags) =>
  execFileSync(process.execPath, [...flags, "--input-type=module", "-e", script], {
    cwd: import.meta.dirname,
    encoding: "utf8",
  });

test("text goes there and back", () => {
  assert.equal(toText(toXml("(: sum :) 1+2")), "(: sum :) 1 + 2\n");
  assert.equal(format("1+2"), "1 + 2\n");
});

test("the corpus comes back byte for byte", () => {
  const names = readdirSync(join(checkout, "corpus")).filter((name) => name.endsWith(".xq"));
  assert.ok(names.length > 0);
  for (const name of names) {
    const query = readFileSync(join(checkout, "corpus", name));
    assert.deepEqual(Buffer.from(toText(toXml(query, { lossless: true }))), query, name);
    assertRoundtrip(query, { name });
  }
});

test("bytes keep their encoding, and a string its byte-order mark", () => {
  const query = Buffer.from('xquery version "3.1" encoding "ISO-8859-1"; "Grün"', "latin1");
  assert.match(Buffer.from(toXml(query)).toString(), /Grün/);
  assert.match(Buffer.from(format(query)).toString("latin1"), /Grün/);
  assert.equal(toText(toXml("\uFEFF'😀'", { lossless: true })), "\uFEFF'😀'");
});

test("options reach the library", () => {
  assert.match(toXml("1", { positions: true, lang: undefined }), /xqxp:line/);
  assert.equal(toText(toXml("{ 'a': 0x10 }"), { lang: "3.1" }), 'map { "a": 16 }\n');
  assert.match(format("concat($first, $second, $third)", { width: 20, indent: "tab" }), /\n\t/);
  assert.equal(check("1 + 2", { maxSize: 3 })[0].code, "XPDY0130");
  assert.match(toXml("select xmlquery('1 + 2')", { syntax: "sql" }), /addOp/);
});

test("a wrong argument is a TypeError", () => {
  assert.throws(() => toXml("1", { loseless: true }), { name: "TypeError", message: /no option `loseless`/ });
  assert.throws(() => toXml("1", { width: 1.5 }), { name: "TypeError", message: /whole number/ });
  assert.throws(() => toXml(null), { name: "TypeError", message: /not null/ });
  assert.throws(() => edit("1", () => {}), { name: "TypeError", message: /must return/ });
  assert.throws(() => edit("1", async (xml) => xml), { name: "TypeError" });
});

test("an error carries its code, place and report", () => {
  const query = "'😀',\nlet $a = 1 return $a";
  const expected = { name: "XqxError", code: "XPST0003", line: 2, column: 8, report: /--> q\.xq:2:8/ };
  for (const call of [toXml, format, assertRoundtrip, outline]) {
    assert.throws(() => call(query, { name: "q.xq" }), expected);
  }
  assert.throws(() => toText("<a>"), XqxError);
});

test("check lists every error, and a warning is passed on", () => {
  const script = "SELECT XMLQUERY('1 +') FROM t;\nSELECT XMLQUERY('(2') FROM t;";
  assert.deepEqual(
    check(script, { syntax: "sql" }).map(({ line }) => line),
    [1, 2],
  );
  assert.deepEqual(check(toXml("1")), []);
  const codes = [];
  toXml('xquery version "1.0"; "a" || "b"', { onWarning: ({ code }) => codes.push(code) });
  assert.deepEqual(codes, ["XQX0005"]);
});

test("half of a surrogate pair is refused, not replaced", () => {
  assert.throws(() => toXml("'😀',\n'😀\uD800'"), { code: "XQX0003", line: 2, column: 3 });
});

test("an edit through a DOM is a minimal change", () => {
  const query = "(: Grün :)\nold( $a ,  ' ' )  (: end :)";
  const rename = (xml) => {
    const document = parseXmlDocument(xml);
    document.getElementsByTagNameNS("*", "functionName")[0].textContent = "new";
    return serializeToWellFormedString(document);
  };
  assert.equal(edit(query, rename), query.replace("old", "new"));
  assert.equal(toText(rename(toXml(query)), { original: query }), query.replace("old", "new"));

  const trim = (xml) => xml.replace("> a <", ">a<");
  assert.throws(() => edit("' a '", trim), { code: "XQX0013" });
  assert.equal(edit("' a '", trim, { allowTrimmed: true }), "'a'");
});

test("the string that a tool returns is not decoded by its declaration", () => {
  const declared = (xml) => xml.replace(/^(<\?xml .*?\?>)?/, '<?xml version="1.0" encoding="ISO-8859-1"?>');
  assert.equal(edit("'é'", declared), "'é'");
});

test("outline gives each node's extent", () => {
  const sum = outline("2 *\n  (1 + $a)").find(({ name }) => name === "addOp");
  assert.deepEqual(sum.extent, { start: { line: 2, column: 3 }, end: { line: 2, column: 11 } });
  const names = [...toXml("a//b").matchAll(/<xqx:(\w+)/g)].map(([, name]) => name);
  assert.deepEqual(
    outline("a//b").map(({ name }) => name),
    names,
  );
});

test("fontoxpath evaluates the XQueryX", () => {
  const books = parseXmlDocument('<bib><book year="1999">B</book><book year="2004">C</book><book>A</book></bib>');
  const cases = {
    "1 + 2 * 3": ["7"],
    "(: comment :) //book[@year > 2000]/string()": ["C"],
    "for $b in //book let $t := string($b) order by $t descending return lower-case($t)": ["c", "b", "a"],
    "declare function local:twice($n as xs:integer) { $n * 2 }; local:twice(21)": ["42"],
    "map { 'a': [1, 2] }?a?2": ["2"],
    "('a', 'b') => string-join('-') => upper-case()": ["A-B"],
    "if (some $b in //book satisfies not($b/@year)) then 'undated' else 'dated'": ["undated"],
  };
  for (const [query, expected] of Object.entries(cases)) {
    for (const lossless of [false, true]) {
      const module = parseXmlDocument(toXml(query, { compact: true, lossless })).documentElement;
      const options = { language: fontoxpath.evaluateXPath.XQUERY_3_1_LANGUAGE };
      assert.deepEqual(fontoxpath.evaluateXPathToStrings(module, books, null, null, options), expected, query);
    }
  }
});

test("past the engine's stack the answer is XPDY0130, and the module stays usable", () => {
  const sum = `<addOp xmlns="http://www.w3.org/2005/XQueryX"><firstOperand>`;
  const rest = "</firstOperand><secondOperand><contextItemExpr/></secondOperand></addOp>";
  const calls = [
    () => toXml(nested(3000)),
    () => format(nested(200_000)),
    () => outline(`${"<a>".repeat(50_000)}${"</a>".repeat(50_000)}`),
    () => toText(`${sum.repeat(40_000)}<contextItemExpr/>${rest.repeat(40_000)}`),
  ];
  for (const call of calls) {
    // How deep an engine gets depends on how far it has optimised the module, so success is also right.
    try {
      call();
    } catch (error) {
      assert.equal(error.code, "XPDY0130", error.message);
    }
    assert.equal(toText(toXml(nested(200))), "1\n");
  }
  assert.equal(check(nested(5000))[0].code, "XPDY0130");
});

test("with a larger stack, the limit is the library's own", async () => {
  const script = `
    const { parentPort, workerData: { url, queries } } = require("node:worker_threads");
    import(url).then(({ check }) => parentPort.postMessage(queries.map((query) => check(query)[0]?.message)));`;
  const workerData = { url: import.meta.resolve("xqx-xquery"), queries: [3900, 5000, 300_000, 1].map(nested) };
  const worker = new Worker(script, { eval: true, workerData, resourceLimits: { stackSizeMb: 1024 } });
  const [[deep, deeper, deepest, flat]] = await once(worker, "message");
  assert.deepEqual([deep, flat], [undefined, undefined]);
  assert.match(deeper, /limit of 4000/);
  assert.match(deepest, /limit of 4000|this JavaScript engine/);
});

test("the browser's entry needs init, which Node's has done", async () => {
  await xqx.init();
  const script = `
    import { readFileSync } from "node:fs";
    const { init, format } = await import(new URL("index.js", import.meta.resolve("xqx-xquery")));
    try { format("1") } catch (error) { console.log(error.message) }
    await init(readFileSync(new URL(import.meta.resolve("xqx-xquery/xqx.wasm"))));
    console.log(format("1+2"));`;
  assert.equal(node(script), "xqx is not loaded yet: await init() first\n1 + 2\n\n");
});

test("the examples in the manual print what they say", () => {
  const manual = readFileSync(join(checkout, "docs/javascript.md"), "utf8");
  const examples = [...manual.matchAll(/```js\n([^`]*?)```\n\n```text\n([^]*?)```/g)];
  assert.ok(examples.length >= 3);
  for (const [, script, output] of examples) assert.equal(node(script).trimEnd(), output.trimEnd());
});
