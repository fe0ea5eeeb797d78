// Opening and saving files.

export interface Opened {
  syntax: "xquery" | "sql" | "xqueryx";
  content: string;
}

const DECLARED = /^(?:<\?xml[^>]*\sencoding\s*=|[^]*?\bxquery\s+(?:version\s*\S+\s*)?encoding)\s*["']([\w.-]+)["']/;
const SQL = /\.(?:sql|ddl|pks|pkb|pck|pls|plsql|prc|fnc|trg|pgsql|psql|db2|tsql)$/i;

function encodingOf(bytes: Uint8Array): string {
  const head = String.fromCharCode(...bytes.subarray(0, 4096));
  if (head.startsWith("\xFF\xFE")) return "utf-16le";
  if (head.startsWith("\xFE\xFF")) return "utf-16be";
  return head.startsWith("\xEF\xBB\xBF") ? "UTF-8" : (DECLARED.exec(head)?.[1] ?? "UTF-8");
}

export async function read(file: File): Promise<Opened> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding = encodingOf(bytes);
  const syntax = /\.(?:xqx|xml)$/i.test(file.name) ? "xqueryx" : SQL.test(file.name) ? "sql" : "xquery";
  try {
    return { syntax, content: new TextDecoder(encoding, { fatal: true }).decode(bytes) };
  } catch {
    throw new Error(`${file.name} cannot be read as ${encoding}.`);
  }
}

export function download(name: string, content: BlobPart): void {
  const link = document.createElement("a");
  link.download = name;
  link.href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  link.click();
  URL.revokeObjectURL(link.href);
}

/** XML that is saved as UTF-8 must not declare the encoding that it was opened in. */
export function declaringUtf8(xml: string): string {
  return xml.replace(/^(<\?xml[^>]*\sencoding\s*=\s*)["'][^"']*["']/, '$1"UTF-8"');
}
