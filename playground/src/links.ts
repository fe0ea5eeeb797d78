// Which stretch of the text goes with which element of the XML.

import { diff } from "@codemirror/merge";
import type { OutlineNode } from "xqx-xquery";

import { offsetsIn, type Range } from "./places";

export type Side = "text" | "xml";

export type Link = Record<Side, Range> & { name: string };

interface Named extends Range {
  name: string;
}

const MARKUP =
  /<!--[^]*?-->|<\?[^]*?\?>|<!\[CDATA\[[^]*?\]\]>|<(\/?)(?:[^\s/>:!]+:)?([^\s/>!]+)(?:"[^"]*"|'[^']*'|[^>"'])*>/g;

/** The elements of well-formed XML, in document order. */
function elements(xml: string): Named[] {
  const found: Named[] = [];
  const open: Named[] = [];
  for (const { 0: tag, 1: slash, 2: name, index } of xml.matchAll(MARKUP)) {
    if (name === undefined) continue;
    const element = slash ? open.pop() : { name, from: index, to: 0 };
    if (!element) continue;
    element.to = index + tag.length;
    if (slash) continue;
    found.push(element);
    if (!tag.endsWith("/>")) open.push(element);
  }
  return found;
}

/**
 * Pairs nodes with elements by a diff of their names in order. XML that was edited by hand, or that another tool
 * wrote, may have elements that the text's own tree lacks, and the reverse.
 */
export function links(text: string, nodes: OutlineNode[], xml: string): Link[] {
  const letters = new Map([...new Set(nodes.map(({ name }) => name))].map((name, index) => [name, 0x100 + index]));
  const spell = (nodes: { name: string }[]) =>
    nodes.map(({ name }) => String.fromCharCode(letters.get(name) ?? 0)).join("");
  const candidates = elements(xml).filter(({ name }) => letters.has(name));
  const changes = diff(spell(nodes), spell(candidates), { timeout: 300 });

  const offset = offsetsIn(text);
  const found: Link[] = [];
  let [inText, inXml] = [0, 0];
  for (const { fromA, toA, toB } of [...changes, { fromA: nodes.length, toA: 0, toB: 0 }]) {
    while (inText < fromA) {
      const [node, element] = [nodes[inText++], candidates[inXml++]];
      if (!node?.extent || !element) continue;
      const { start, end } = node.extent;
      found.push({ name: node.name, text: { from: offset(start), to: offset(end) }, xml: element });
    }
    [inText, inXml] = [toA, toB];
  }
  return found;
}

/** The innermost node that holds a selection. Of two that a cursor stands between, it is the smaller. */
export function linkAt(all: Link[], side: Side, { from, to }: Range): Link | undefined {
  let best: Link | undefined;
  for (const link of all) {
    const range = link[side];
    if (range.from <= from && to <= range.to && (!best || range.to - range.from <= best[side].to - best[side].from))
      best = link;
  }
  return best;
}
