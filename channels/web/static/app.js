// The page as the bot serves it: opens the link in the address, then keeps one chat in step.

import { showChat, showTabs } from "./chat.js";
import { byId, setText } from "./dom.js";
import { showDoor } from "./door.js";
import { followConversation } from "./messages.js";
import { hideToast, showAlert, showToast } from "./overlays.js";
import { call, follow, newId, pause, persistently, post } from "./server.js";
import { deliver, hasUnsent, leftFromLastLoad } from "./unsent.js";
import { speak, words } from "./words.js";

const RECEIPT_MILLISECONDS = 20_000;
const UNSEEN_MILLISECONDS = 2000;
const awaited = new Map(); // by a tap's id, what to do with its receipt
const links = new Map();
let chats = [];
let chat;
let watching;
let trouble = "";
let unseenTimer;

begin();

async function begin() {
  while (!words.language) await speak(document.documentElement.lang).then(() => words.language || pause(1000));
  for (const [path, fields] of leftFromLastLoad()) submit(path, fields);
  addEventListener("hashchange", arrive);
  arrive();
}

async function arrive() {
  watching?.abort();
  chat = undefined;
  // A mail filter may have escaped the equals sign, once or twice.
  const [, purpose = "", token = ""] = location.hash.match(/^#(\w+)(?:=|%3D|%253D)(\w+)/i) ?? [];
  let door;
  try {
    const look = () => post("look", { purpose, token });
    ({ chats, door } = await persistently(look, () => showStatus(words.offline)));
  } catch (error) {
    door = { text: error.message };
  }
  showStatus("");
  const resumed = chats.find(({ id }) => id === history.state?.chat) ?? chats[0];
  if (door ? door.chat && !door.text : resumed) return open(door?.chat ?? resumed.id);

  async function enter(name, choice) {
    if (choice.chat) return open(choice.chat);
    const outcome = await post("enter", { purpose: choice.purpose ?? purpose, token, name });
    if (outcome.door) return showDoor(outcome.door, { enter });
    // The token leaves the address bar and the history, where somebody might copy it from.
    history.replaceState({ chat: outcome.chat }, "", location.pathname);
    if (outcome.done) showDoor({ text: outcome.done }, { hasChats: chats.length > 0 });
    else await arrive();
  }
  showDoor(door ?? { text: words.unknown }, { hasChats: chats.length > 0, enter });
}

function open(id) {
  history.replaceState({ chat: id }, "", location.pathname);
  hideToast();
  showTabs(chats, id, open);
  chat = { id, messages: [], ...actionsIn(id) };
  watch();
}

function watch() {
  watching?.abort();
  watching = new AbortController();
  const watched = chat;
  follow(chat.id, watching.signal, (event) => take(watched, event), showStatus);
  restIfUnseen();
}

async function take(watched, { messages, receipts, whole, gone, ...heading }) {
  await speak(heading.language ?? words.language);
  if (watched !== chat) return;
  if (gone) return close();
  showStatus("");
  if (!messages) return;
  const known = new Map((whole ? [] : chat.messages).map((message) => [message.id, message]));
  for (const message of messages) known.set(message.id, message);
  Object.assign(chat, heading, { messages: [...known.values()], farewell: !heading.language && messages[messages.length - 1] });
  draw();
  for (const receipt of receipts) awaited.get(receipt.id)?.(receipt);
}

function draw() {
  const cameThroughDoor = !byId("door").hidden;
  const commands = [...new Map([...chat.menu.map((name) => [name, words.purposes[name]]), ...Object.entries(words.guestCommands)])];
  byId("get-mail").hidden = !chat.offersMail;
  showChat({ ...chat, commands, takesFiles: chat.moderates, messages: chat.messages.map(withLink) });
  if (cameThroughDoor) byId("scroller").focus();
}

function close() {
  const text = chat.farewell?.text ?? words.gone;
  showChat({ ...chat, commands: [], messages: [] });
  chat = undefined;
  showDoor({ text }, { hasChats: chats.length > 1 });
}

/** A personal link is never stored, so the message only promises one, and it is asked for apart. */
function withLink(message) {
  if (!message.hasLink) return message;
  const path = `chats/${chat.id}/${message.id}/link`;
  if (!links.has(path)) {
    links.set(path, "…");
    persistently(() => post(path, {}), () => {})
      .catch(() => ({}))
      .then(({ link }) => links.set(path, link) && chat && draw());
  }
  const link = links.get(path);
  const text = `${message.text}\n${link ?? words.linkHidden}`;
  const span = { type: "pre", offset: message.text.length + 1, length: link?.length ?? 0 };
  return { ...message, text, entities: [...message.entities, span] };
}

function actionsIn(id) {
  return {
    isDeepLink: () => false,
    send(text) {
      followConversation();
      return submit(`chats/${id}/send`, { id: newId(), text });
    },
    async upload(file) {
      followConversation();
      const headers = { "X-Id": newId(), "X-Name": encodeURIComponent(file.name) };
      showStatus(`${file.name}…`);
      await call(`chats/${id}/upload`, { headers, body: file }).catch((error) => showAlert(error.message));
      showStatus("");
    },
    /** Only the receipt, which is written with the answer itself, says that anything is saved. */
    async press(message, data) {
      const fields = { id: newId(), message: message.id, data };
      const receipt = new Promise((resolve) => awaited.set(fields.id, resolve));
      hideToast();
      if (await submit(`chats/${id}/press`, fields)) {
        const { text, alert } = (await Promise.race([receipt, pause(RECEIPT_MILLISECONDS)])) ?? {};
        if (text) (alert ? showAlert : showToast)(text);
      }
      awaited.delete(fields.id);
    },
  };
}

async function submit(path, fields) {
  try {
    await deliver(path, fields, () => setText(byId("status"), words.waiting));
    return true;
  } catch (error) {
    showAlert(error.message);
    return false;
  } finally {
    showStatus(trouble);
  }
}

function showStatus(text) {
  trouble = text;
  setText(byId("status"), text === words.offline && hasUnsent() ? words.waiting : text);
}

byId("get-mail").onclick = () => chat.send("/mail");

/** A browser gives a site six connections, so a tab that nobody looks at gives its own back. */
function restIfUnseen() {
  clearTimeout(unseenTimer);
  if (document.hidden) unseenTimer = setTimeout(() => watching?.abort(), UNSEEN_MILLISECONDS);
}

document.addEventListener("visibilitychange", () => (chat && !document.hidden ? watch() : restIfUnseen()));
