// The chat as it is drawn, whoever serves it. A chat brings its own `send`, `press` and `upload`.

import { showComposer } from "./composer.js";
import { byId, element, redraw, setText } from "./dom.js";
import { showMessages } from "./messages.js";
import { words } from "./words.js";

export function showChat(chat) {
  byId("door").hidden = true;
  byId("conversation").hidden = byId("writing").hidden = false;
  showComposer(chat);
  showMessages(chat);
}

/** With one chat there is nothing to choose. */
export function showTabs(chats, chosen, choose) {
  const tab = ({ id, name, role }) =>
    element(
      "button",
      { role: "tab", onclick: () => choose(id) },
      element("span", { className: "avatar", ariaHidden: "true" }, [...name][0]),
      element("span", { className: "who" }, element("b", {}, name), element("small", {}, role)),
      element("span", { className: "preview", ariaHidden: "true" }),
      element("span", { className: "badge", title: words.unread }),
    );
  byId("chats").hidden = chats.length < 2;
  redraw(byId("tabs"), chats.map(({ id, name, role }) => [id, name, role]), () => chats.map(tab));
  chats.forEach(({ id, unread, preview = "" }, index) => {
    const node = byId("tabs").children[index];
    node.ariaSelected = String(id === chosen);
    setText(node.querySelector(".badge"), unread && id !== chosen ? String(unread) : "");
    setText(node.querySelector(".preview"), preview);
  });
}

// On iOS the keyboard covers the page instead of making it smaller, and 100vh reaches under the bars.
function fitScreen() {
  const { height, scale } = visualViewport;
  document.documentElement.style.setProperty("--screen", `${height * scale}px`);
  if (scale === 1) scrollTo(0, 0);
}

visualViewport.addEventListener("resize", fitScreen);
fitScreen();
