// Colours XQuery. It only guesses, since it must also cope with a query that is half typed.

import { StreamLanguage, type StringStream } from "@codemirror/language";

type Context =
  | { kind: "expression" | "comment" | "tag" | "content" }
  | { kind: "attribute"; quote: string }
  | { kind: "verbatim"; end: string; style: string };

interface State {
  open: Context[];
  /** After an operand, `<` compares; elsewhere it opens a tag. */
  previous: "operand" | "step" | "other";
}

const NAME = /^[\p{L}_][\p{L}\p{N}_.-]*(?::[\p{L}_][\p{L}\p{N}_.-]*)?/u;
const KEYWORDS = new Set(
  `after allowing and array as ascending at before by case cast castable catch collation contains copy count declare
  default delete descending div element else empty eq every except external finally fn for function ge group gt idiv if
  import in insert instance intersect into is le let lt map member mod modify module namespace ne node nodes of option or
  order otherwise rename replace return satisfies schema some stable switch then to treat try typeswitch union update
  updating variable version where while window with xquery`.split(/\s+/),
);
const BEFORE_PARENTHESIS = /^(?:if|then|else|return|in|and|or|switch|typeswitch|function|fn|satisfies|where)$/;
const MARKUP = [
  { start: "<!--", end: "-->", style: "comment" },
  { start: "<![CDATA[", end: "]]>", style: "string" },
  { start: "<?", end: "?>", style: "processingInstruction" },
];

function enter(state: State, context: Context, style: string | null): string | null {
  state.open.push(context);
  state.previous = "other";
  return style;
}

function leave(state: State, style: string | null): string | null {
  state.open.pop();
  state.previous = "operand";
  return style;
}

function markup(stream: StringStream, state: State): string | null {
  const found = MARKUP.find(({ start }) => stream.match(start));
  if (found) return enter(state, { kind: "verbatim", ...found }, found.style);
  return stream.match(/^<[\p{L}_][^\s/>]*/u) ? enter(state, { kind: "tag" }, "tagName") : null;
}

function expression(stream: StringStream, state: State): string | null {
  if (stream.eatSpace()) return null;
  if (stream.match("(:")) {
    state.open.push({ kind: "comment" });
    return "comment";
  }
  const { previous } = state;
  const opened = previous === "operand" ? null : markup(stream, state);
  if (opened) return opened;

  state.previous = "operand";
  if (stream.match(/^\.?\d[\w.]*/)) return "number";
  if (stream.match(NAME)) {
    const word = stream.current();
    const isCall = stream.peek() === "(" && !BEFORE_PARENTHESIS.test(word);
    if (previous === "step" || isCall || !KEYWORDS.has(word)) return null;
    state.previous = "other";
    return "keyword";
  }
  const sign = stream.next() ?? "";
  if (sign === "$") {
    stream.match(NAME);
    return "variableName";
  }
  if (`"'\``.includes(sign)) return enter(state, { kind: "verbatim", end: sign, style: "string" }, "string");
  if (sign === "{") return enter(state, { kind: "expression" }, null);
  if (sign === "}") return leave(state, null);
  if (!")].".includes(sign)) state.previous = "/@?:".includes(sign) ? "step" : "other";
  return null;
}

function token(stream: StringStream, state: State): string | null {
  const context = state.open.at(-1) ?? { kind: "expression" };
  switch (context.kind) {
    case "expression":
      return expression(stream, state);
    case "comment":
      if (stream.match("(:")) state.open.push(context);
      else if (stream.match(":)")) state.open.pop();
      else stream.match(/^[^][^(:]*/);
      return "comment";
    case "verbatim":
      if (stream.match(context.end)) return leave(state, context.style);
      if (!stream.skipTo(context.end)) stream.skipToEnd();
      return context.style;
    case "tag": {
      if (stream.match("/>")) return leave(state, "tagName");
      if (stream.match(NAME)) return "attributeName";
      const sign = stream.next();
      if (sign === '"' || sign === "'") return enter(state, { kind: "attribute", quote: sign }, "string");
      if (sign !== ">") return null;
      state.open.pop();
      return enter(state, { kind: "content" }, "tagName");
    }
    case "attribute":
      if (stream.eat(context.quote)) return leave(state, "string");
      if (stream.match(/^\{(?!\{)/)) return enter(state, { kind: "expression" }, null);
      stream.match(/^(?:\{\{|[^])[^"'{]*/);
      return "string";
    case "content": {
      if (stream.match(/^<\/[^>]*>?/)) return leave(state, "tagName");
      if (stream.match(/^\{(?!\{)/)) return enter(state, { kind: "expression" }, null);
      const opened = markup(stream, state);
      if (!opened) stream.match(/^(?:\{\{|[^])[^<{]*/);
      return opened;
    }
  }
}

export const xquery = StreamLanguage.define<State>({
  name: "xquery",
  startState: () => ({ open: [], previous: "other" }),
  token,
  languageData: { commentTokens: { block: { open: "(:", close: ":)" } } },
});
