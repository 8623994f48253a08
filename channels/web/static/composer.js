// The message box with its command menu and attachments. Each chat keeps its own draft.

import { byId, element, redraw, setText } from "./dom.js";
import { words } from "./words.js";

const draft = byId("draft");
const drafts = new Map();
const hasKeyboard = matchMedia("(pointer: fine)");
let chat;
let menuOpen = false;

export function showComposer(current) {
  if (chat && current.id !== chat.id) {
    drafts.set(chat.id, draft.value);
    draft.value = drafts.get(current.id) ?? "";
    menuOpen = false;
  }
  chat = current;
  byId("start").hidden = chat.messages.length > 0;
  setText(byId("start"), chat.messages.length ? "" : words.start);
  const latest = chat.messages.filter((message) => message.fromBot).pop();
  byId("resume").hidden = !chat.owes || !latest || latest.leadsOn === true;
  byId("attach").hidden = !chat.takesFiles;
  byId("menu").hidden = chat.commands.length === 0;
  update();
}

function update() {
  if (!chat) return;
  draft.style.height = "auto";
  draft.style.height = `${draft.scrollHeight}px`;
  byId("send").disabled = !draft.value.trim();

  const typed = draft.value.match(/^\/(\w*)$/)?.[1];
  const offered = chat.commands.filter(
    ([name]) => menuOpen || (typed !== undefined && name.startsWith(typed)),
  );
  redraw(byId("commands"), offered, () => offered.map(commandButton));
  byId("commands").hidden = offered.length === 0;
  byId("menu").ariaExpanded = String(offered.length > 0);
}

function commandButton([name, description]) {
  const onclick = () => {
    if (/^\/\w*$/.test(draft.value)) draft.value = "";
    setMenu(false);
    byId("menu").focus(); // this button is about to go
    chat.send(`/${name}`);
  };
  const label = [element("b", {}, `/${name}`), element("span", {}, description)];
  return element("button", { type: "button", onclick }, ...label);
}

function setMenu(open) {
  menuOpen = open;
  update();
}

async function send() {
  const [sender, text] = [chat, draft.value];
  if (!sender || !text.trim()) return;
  draft.value = "";
  setMenu(false);
  if (await sender.send(text)) return;
  // What was refused goes back into the box.
  if (sender.id === chat.id) draft.value = text + draft.value;
  else drafts.set(sender.id, text);
  update();
}

byId("composer").onsubmit = (event) => {
  event.preventDefault();
  send();
};
draft.oninput = () => setMenu(false);
draft.onkeydown = (event) => {
  if (event.key === "Enter" && !event.shiftKey && !event.isComposing && hasKeyboard.matches) {
    event.preventDefault();
    send();
  }
};
byId("start").onclick = () => chat.send("/start");
byId("menu").onclick = () => setMenu(!menuOpen);
byId("attach").onclick = () => byId("file").click();
byId("resume").onclick = () => chat.send("/next");
byId("file").onchange = ({ target }) => {
  upload([...target.files]);
  target.value = "";
};

async function upload(files) {
  const taker = chat;
  for (const file of files) await taker.upload(file);
}

addEventListener("click", ({ target }) => {
  if (menuOpen && !target.closest("#menu")) setMenu(false);
});
addEventListener("keydown", ({ key }) => {
  if (key === "Escape") setMenu(false);
});
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
  const files = [...event.dataTransfer.files];
  if (!files.length) return;
  event.preventDefault();
  if (chat?.takesFiles) upload(files);
});
