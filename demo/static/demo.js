// The page as the demo serves it: draws each snapshot of all chats, with the guide beside them.

import { showChat, showTabs } from "./chat.js";
import { byId, redraw, setText } from "./dom.js";
import { action } from "./entities.js";
import { followConversation } from "./messages.js";
import { hideToast, showAlert, showToast } from "./overlays.js";
import { call } from "./server.js";
import { speak } from "./words.js";

let state;
let chosen = Number(location.hash.slice(1)); // in the address, so that a reload keeps it

await speak("en"); // as the guide does
const events = new EventSource("events");
events.onmessage = ({ data }) => {
  state = JSON.parse(data);
  setText(byId("status"), "");
  draw();
};
events.onerror = () => setText(byId("status"), "offline: has the demo stopped?");

function draw() {
  if (!state.chats.some(({ id }) => id === chosen)) chosen = state.guide?.chat;
  const chat = withActions(state.chats.find(({ id }) => id === chosen) ?? state.chats[0]);
  chosen = chat.id;
  const tabs = state.chats.map((each) => ({ ...each, preview: summary(each.messages.at(-1)) }));
  showTabs(tabs, chosen, choose);
  drawLanguages(chat);
  drawGuide();
  drawDashboard();
  showChat(chat);
  if (chat.unread) post(chat, "read", { message: chat.messages.at(-1).id });
}

function choose(id) {
  chosen = id;
  hideToast();
  history.replaceState(null, "", `#${id}`);
  draw();
}

function summary({ text, document: file } = { text: "No messages yet" }) {
  return text.split("\n")[0] || file?.name || "Attachment";
}

function drawLanguages(chat) {
  const select = byId("language");
  const languages = Object.entries(state.languages);
  redraw(select, languages, () => languages.map(([code, name]) => new Option(name, code)));
  select.value = chat.language?.split("-")[0];
  select.onchange = () => chat.setLanguage(select.value);
}

function drawDashboard() {
  const [frame, link] = [byId("dashboard"), byId("to-dashboard")];
  if (!state.dashboard || frame.src) return;
  frame.src = link.href = state.dashboard;
  frame.hidden = link.hidden = false;
  document.body.classList.add("beside");
}

function drawGuide() {
  const { guide, chats } = state;
  const elsewhere = chats.find(({ id }) => id === guide?.chat && id !== chosen);
  const button = byId("guide-switch");
  byId("guide").hidden = !guide?.text;
  redraw(byId("guide-text"), [guide], () => (guide ? withCommands(guide) : []));
  button.hidden = !elsewhere;
  setText(button, elsewhere ? `Chat as ${elsewhere.name}` : "");
  button.onclick = () => choose(elsewhere.id);
}

/** A command in the guide is sent by a tap, in the chat that the guide speaks of. */
function withCommands({ text, chat }) {
  const send = (command) => {
    choose(chat ?? chosen);
    withActions(state.chats.find(({ id }) => id === chosen)).send(command);
  };
  return text
    .split(/(\B\/\w+)/)
    .map((part, index) => (index % 2 ? action(() => send(part), [part]) : part));
}

function withActions(chat) {
  return {
    ...chat,
    language: chat.language ?? undefined,
    isDeepLink: (url) => url.split("?")[0] === `https://t.me/${state.bot.username}`,
    followLink(url) {
      if (url.includes("?startgroup")) return showToast("The demo has no group chats.");
      followConversation();
      return post(chat, "link", { url });
    },
    takesFiles: true,
    send(text) {
      followConversation();
      return post(chat, "send", { text });
    },
    upload(file) {
      followConversation();
      // A form would percent-encode the quotes in a file's own name.
      return post(chat, "send", { name: file.name, file });
    },
    async press(message, data) {
      const tap = await post(chat, "press", { message: message.id, data });
      if (tap?.text) (tap.alert ? showAlert : showToast)(tap.text);
      else if (tap && !tap.answered) showToast("The bot did not answer.");
    },
    async setLanguage(language) {
      if (await post(chat, "language", { language })) {
        showToast(`${chat.name} now uses Telegram in ${state.languages[language]}.`);
      }
    },
  };
}

/** Return the server's reply, or show why there is none and return nothing. */
async function post(chat, path, fields) {
  const body = fields.file ? new FormData() : new URLSearchParams();
  for (const [name, value] of Object.entries(fields)) body.append(name, value);
  return call(`chats/${chat.id}/${path}`, { body }).catch(({ message }) => showToast(message));
}

byId("go-live").onclick = () => byId("live").showModal();
