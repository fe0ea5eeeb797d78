/** Text, or the bytes of a file in any encoding. */
export type Source = string | Uint8Array;

/** A string gives a string, and bytes give bytes. */
export type Like<S extends Source> = S extends string ? string : Uint8Array;

/** A place in a text. Lines and columns count from 1, and columns count code points. */
export interface Position {
  line: number;
  column: number;
}

/** An error or a warning. */
export interface Diagnostic extends Position {
  severity: "error" | "warning";
  /** The W3C's code, such as `XPST0003`, or an `XQX` code where the W3C has none. */
  code: string;
  message: string;
  /** The name of the text that it is about. */
  name: string;
  help: string | undefined;
  /** The full report, with the source line and a caret, as the command prints it. */
  report: string;
}

/** One element of a query's XQueryX. */
export interface OutlineNode {
  /** The element's local name. */
  name: string;
  /** Where an expression, clause or declaration stands in the text. `end` is just after its last character. */
  extent?: { start: Position; end: Position };
}

/** Each option but `name` and `onWarning` matches the command's flag of the same name. */
export interface Options {
  /** What reports call the input. */
  name?: string | undefined;
  /** Is told of each warning about an input that converts. */
  onWarning?: ((warning: Diagnostic) => void) | undefined;

  lang?: "1.0" | "3.0" | "3.1" | "4.0" | undefined;
  dialect?: "basex" | "db2" | "exist" | "marklogic" | "mysql" | "oracle" | "postgresql" | "sqlserver" | undefined;
  syntax?: "xquery" | "xqueryx" | "sql" | undefined;
  encoding?: string | undefined;
  maxSize?: number | undefined;

  lossless?: boolean | undefined;
  positions?: boolean | undefined;
  compact?: boolean | undefined;
  vocabulary?: "current" | "2001" | undefined;

  width?: number | undefined;
  indent?: number | "tab" | undefined;
  quotes?: "keep" | "double" | "single" | undefined;
  simplify?: boolean | undefined;
  reformat?: boolean | undefined;
  select?: number | undefined;
  allowTrimmed?: boolean | undefined;
}

export interface ToTextOptions extends Options {
  /** The text that the XML came from. What is unchanged takes its comments and layout from there. */
  original?: Source | undefined;
}
