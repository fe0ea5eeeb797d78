export function find<T extends Element>(kind: new () => T, selector: string, within: ParentNode = document): T {
  const element = within.querySelector(selector);
  if (!(element instanceof kind)) throw new Error(`the page has no ${selector}`);
  return element;
}

let noticeTimer: number | undefined;

/** Says something for a few seconds. */
export function notify(message: string): void {
  const notice = find(HTMLElement, "#notice");
  notice.textContent = message;
  clearTimeout(noticeTimer);
  noticeTimer = setTimeout(() => (notice.textContent = ""), 1500 + 50 * message.length);
}

/** Starts an action, and tells the user if it fails. */
export function attempt(action: () => Promise<void>): void {
  action().catch((error: unknown) => {
    notify(error instanceof Error ? error.message : String(error));
  });
}

export async function copy(text: string, what: string): Promise<void> {
  if (!isSecureContext) throw new Error("The browser allows copying only on localhost or over HTTPS.");
  await navigator.clipboard.writeText(text);
  notify(`Copied the ${what}.`);
}
