// Compiled, not run: the installed package's types accept right calls and refuse wrong ones.

import { check, type Diagnostic, edit, toText, toXml, XqxError } from "xqx-xquery";

export const xml: string = toXml("1", { lossless: true, lang: "3.1" });
export const bytes: Uint8Array = toText(new Uint8Array(), { original: "1", indent: "tab" });
export const edited: string = edit("1", (before) => before.trim());
export const found: Diagnostic[] = check(bytes);
export const line = (error: unknown): number | false => error instanceof XqxError && error.line;

// @ts-expect-error bytes give bytes
export const text: string = toXml(bytes);
// @ts-expect-error there is no such version
toXml("1", { lang: "2.0" });
