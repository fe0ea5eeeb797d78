// What a worker does, so that typing never waits for a conversion.

import { diff } from "@codemirror/merge";
import * as xqx from "xqx-xquery";

import { type Link, linkAt, links, type Side } from "./links";
import { offsetsIn, type Range, tokenAt } from "./places";

export type Problem = Range & xqx.Diagnostic;

export interface Update {
  /** From what the editor holds to the output. There are none after an error. */
  changes?: (Range & { insert: string })[];
  problems: Problem[];
}

function update(input: string, shown: string, convert: (options: xqx.Options) => string): Update {
  let diagnostics: xqx.Diagnostic[] = [];
  let changes: Update["changes"];
  try {
    // The editor has only line feeds.
    const output = convert({ onWarning: (warning) => diagnostics.push(warning) }).replace(/\r\n?/g, "\n");
    changes = diff(shown, output, { scanLimit: 500, timeout: 15 }).map(({ fromA, toA, fromB, toB }) => ({
      from: fromA,
      to: toA,
      insert: output.slice(fromB, toB),
    }));
  } catch (error) {
    if (!(error instanceof xqx.XqxError)) throw error;
    diagnostics = [...error.diagnostics];
  }
  if (diagnostics.length === 0) return { changes, problems: [] };
  const offset = offsetsIn(input);
  return { changes, problems: diagnostics.map((found) => ({ ...found, ...tokenAt(input, offset(found)) })) };
}

/** The links stay here, because the page would stall while it received thousands. */
let linked: Link[] = [];

export const tasks = {
  toXml: (text: string, shown: string, options: xqx.Options): Update =>
    update(text, shown, (more) => xqx.toXml(text, { ...options, ...more })),

  toText: (xml: string, shown: string, options: xqx.ToTextOptions): Update =>
    update(xml, shown, (more) => {
      try {
        return xqx.toText(xml, { ...options, ...more });
      } catch (error) {
        // A change of version or dialect can leave the original unreadable.
        if (!(error instanceof xqx.XqxError) || error.diagnostics[0]?.name !== "<original>") throw error;
        return xqx.toText(xml, { ...options, ...more, original: undefined });
      }
    }),

  format: (text: string, options: xqx.Options): Update =>
    update(text, text, (more) => xqx.format(text, { ...options, ...more })),

  link(text: string, xml: string, options: xqx.Options): void {
    linked = [];
    try {
      linked = links(text, xqx.outline(text, options), xml);
    } catch (error) {
      if (!(error instanceof xqx.XqxError)) throw error;
    }
  },

  linkAt: (side: Side, selection: Range): Link | undefined => linkAt(linked, side, selection),

  /** The text as a file, in the encoding that it declares. */
  encode(text: string, options: xqx.Options): Uint8Array {
    const encoder = new TextEncoder();
    try {
      return xqx.toText(encoder.encode(xqx.toXml(text, { ...options, lossless: true })), options);
    } catch (error) {
      if (error instanceof xqx.XqxError) return encoder.encode(text);
      throw error;
    }
  },
};

export type Tasks = typeof tasks;

export interface Job {
  task: keyof Tasks;
  parameters: unknown[];
}

export type Reply = { result: unknown } | { failure: string };
