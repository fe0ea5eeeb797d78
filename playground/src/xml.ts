// Colours XML. A query of 100 KB has megabytes of it, so only what is in sight is looked at.

import { highlightingFor } from "@codemirror/language";
import { RangeSetBuilder } from "@codemirror/state";
import { Decoration, type DecorationSet, type EditorView, ViewPlugin, type ViewUpdate } from "@codemirror/view";
import { type Tag, tags } from "@lezer/highlight";

const PIECE = /(<\?[^]*?(?:\?>|$)|<!--[^]*?(?:-->|$))|(<(?:"[^"<]*"|'[^'<]*'|[^<>])*>?)|[^<\s][^<\n]*/g;
const ATTRIBUTE = /([^\s=]+\s*=\s*)("[^"]*"|'[^']*')/g;
/** How far back to look for the start of the markup that the first visible line is in. */
const LOOK_BACK = 2000;

function colour(view: EditorView): DecorationSet {
  const marks = new RangeSetBuilder<Decoration>();
  let at = 0;
  const paint = (to: number, tag: Tag) => {
    if (to > at) marks.add(at, to, Decoration.mark({ class: highlightingFor(view.state, [tag]) ?? "" }));
    at = to;
  };
  for (const { from, to } of view.visibleRanges) {
    const earliest = Math.max(at, from - LOOK_BACK);
    const start = earliest + Math.max(0, view.state.sliceDoc(earliest, from).lastIndexOf("<"));
    for (const { 0: piece, 1: aside, 2: tag, index } of view.state.sliceDoc(start, to).matchAll(PIECE)) {
      const begun = (at = start + index);
      for (const { 0: attribute, 1: name = "", index: within } of tag?.matchAll(ATTRIBUTE) ?? []) {
        paint(begun + within, tags.tagName);
        paint(at + name.length, tags.attributeName);
        paint(begun + within + attribute.length, tags.attributeValue);
      }
      paint(begun + piece.length, aside ? tags.comment : tag ? tags.tagName : tags.content);
    }
  }
  return marks.finish();
}

export const xml = ViewPlugin.define(
  (view) => ({
    decorations: colour(view),
    update({ docChanged, viewportChanged }: ViewUpdate) {
      if (docChanged || viewportChanged) this.decorations = colour(view);
    },
  }),
  { decorations: ({ decorations }) => decorations },
);
