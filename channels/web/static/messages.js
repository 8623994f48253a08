// The conversation: bubbles, attachments and inline keyboards, kept in step with the server.

import { passingOn } from "./clipboard.js";
import { byId, element, icon, redraw, setText } from "./dom.js";
import { formatted, link } from "./entities.js";
import { showPage, showPicture } from "./overlays.js";
import { words } from "./words.js";

const NEAR_END_PIXELS = 40;
const MARGIN_PIXELS = 4;
const REPLY_MILLISECONDS = 10_000;
const scroller = byId("scroller");
const list = byId("messages");
const rows = new Map();
let shownChat;
let following = true; // the reader is at the end, and stays there when something changes
let lastTop = 0;
let replyDueBy = 0; // what arrives soon after a tap is its reply, and worth scrolling to

export function showMessages(chat) {
  if (chat.id !== shownChat) following = true;
  shownChat = chat.id;

  const wanted = new Map(chat.messages.map((message) => [`${chat.id}/${message.id}`, message]));
  for (const [key, row] of rows) {
    if (!wanted.has(key)) {
      row.remove();
      rows.delete(key);
    }
  }
  const isOpening = rows.size === 0;
  const fresh = [];
  for (const [key, message] of wanted) {
    if (!rows.has(key)) rows.set(key, list.appendChild(element("article", { tabIndex: -1 })));
    const row = rows.get(key);
    const before = row.textContent;
    row.className = message.fromBot ? "incoming" : "outgoing";
    const focused = row.contains(document.activeElement);
    redraw(row, [message, words.language], () => parts(message, chat));
    row.classList.toggle("broad", row.querySelector(".keyboard, .photo") !== null);
    // An edit replaces the pressed button; the Tab key should go on from the same message.
    if (focused && !row.contains(document.activeElement)) row.focus({ preventScroll: true });
    if (!before || (row === list.lastChild && row.textContent !== before)) fresh.push(row);
  }
  if (fresh.length) following ||= Date.now() < replyDueBy;
  showStartOfLong(isOpening ? fresh.slice(-1) : fresh);

  const leadsToQuestion = chat.owes && chat.messages[chat.messages.length - 1]?.leadsOn;
  setText(byId("to-end-label"), leadsToQuestion ? words.resume : words.toEnd);
  byId("to-end-label").className = leadsToQuestion ? "" : "spoken";
  keepPlace();
}

/** What does not fit the screen is read from its start, and whatever comes after it can wait. */
function showStartOfLong(fresh) {
  const long = fresh.find((row) => row.matches(".incoming") && row.offsetHeight > scroller.clientHeight);
  if (!following || !long) return;
  scroller.scrollTop += long.getBoundingClientRect().top - scroller.getBoundingClientRect().top - MARGIN_PIXELS;
  lastTop = scroller.scrollTop;
  following = false;
  replyDueBy = 0;
}

export function followConversation() {
  following = true;
  keepPlace();
}

function keepPlace() {
  if (following) scroller.scrollTop = scroller.scrollHeight;
  byId("to-end").hidden = following;
}

scroller.onscroll = () => {
  const { scrollTop, scrollHeight, clientHeight } = scroller;
  // Only scrolling up leaves the end: content that grows under the reader does not.
  if (scrollHeight - scrollTop - clientHeight < NEAR_END_PIXELS) following ||= scrollTop !== lastTop;
  else if (scrollTop < lastTop) following = false;
  lastTop = scrollTop;
  byId("to-end").hidden = following;
};
byId("to-end").onclick = followConversation;
const resizes = new ResizeObserver(keepPlace);
resizes.observe(scroller);
resizes.observe(list);

function parts(message, chat) {
  const said = bubble(message, chat);
  if (message.keyboard.length) return [said, keyboard(message, chat)];
  if (!message.fromBot || !message.text.includes("#join=")) return [said];
  const keys = passingOn(message.text, said.querySelector(".text"));
  return [said, element("div", { className: "keyboard" }, element("div", {}, ...keys))];
}

function bubble(message, chat) {
  const address = `chats/${chat.id}/${message.id}`;
  const time = new Date(message.date * 1000).toLocaleTimeString(words.language, { timeStyle: "short" });
  return element(
    "div",
    { className: "bubble" },
    !message.fromBot && element("span", { className: "spoken" }, words.you),
    message.photo && picture(message.photo, `${address}/photo`),
    message.document && file(message.document, address),
    element("span", { className: "text" }, ...formatted(message, chat)),
    element("small", { className: "sent", ariaHidden: "true" }, time),
  );
}

function picture({ width, height }, src) {
  return element(
    "button",
    { className: "photo", ariaLabel: words.enlarge, onclick: () => showPicture(src) },
    element("img", { loading: "lazy", src, width, height, alt: "" }),
  );
}

function file({ name, size, page }, address) {
  const download = { href: `${address}/download`, download: name, ariaLabel: `${words.download} ${name}` };
  const open = { className: "pill", onclick: () => showPage(name, `${address}/preview`) };
  return element(
    "div",
    { className: "file" },
    element(
      "a",
      download,
      icon("download"),
      element("span", {}, element("b", {}, name), element("small", {}, fileSize(size))),
    ),
    page && element("button", open, words.open),
  );
}

function fileSize(bytes) {
  if (bytes < 1000) return `${bytes} B`;
  return bytes < 1e6 ? `${(bytes / 1e3).toFixed(1)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

function keyboard(message, chat) {
  const row = (buttons) =>
    element("div", {}, ...buttons.map((button) => inlineButton(button, message, chat)));
  return element("div", { className: "keyboard" }, ...message.keyboard.map(row));
}

function inlineButton({ text, callback_data: data, url, style = "" }, message, chat) {
  const node = url ? link(url, chat, [text]) : element("button", {}, text);
  Object.assign(node, { className: `key ${style}`, dir: "auto" });
  if (data) {
    node.onclick = async ({ detail }) => {
      // The second half of a double click would land on the next question's button.
      if (detail > 1 || node.closest("article").querySelector("[aria-busy=true]")) return;
      node.ariaBusy = "true";
      replyDueBy = Date.now() + REPLY_MILLISECONDS;
      await chat.press(message, data);
      node.ariaBusy = "false";
    };
  }
  return node;
}
