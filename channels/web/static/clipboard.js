// Taking a text out of the chat.

import { element } from "./dom.js";
import { showToast } from "./overlays.js";
import { words } from "./words.js";

/** A page on plain http has no clipboard, so there `node` is selected, and copied the old way. */
export async function copy(text, node) {
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    getSelection().selectAllChildren(node);
    if (!document.execCommand("copy")) return;
  }
  showToast(words.copied);
}

/** What forwarding is in Telegram. */
export function passingOn(text, node) {
  const key = (label, onclick) => element("button", { className: "key", onclick }, label);
  const share = () => navigator.share({ text }).catch(() => {}); // it was cancelled
  return [key(words.copy, () => copy(text, node)), navigator.share && key(words.share, share)];
}
