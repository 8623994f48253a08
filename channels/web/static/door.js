// What stands before the chat: a link's question, the field for a name, or why there is no way in.
// channels/web/doors.py describes a door.

import { byId, element, setText } from "./dom.js";

/** `enter` is given the name and the door or choice that was taken, and throws to say why not. */
export function showDoor(door, { hasChats = false, enter } = {}) {
  const { text, name, button, choices = [] } = door;
  for (const id of ["chats", "conversation", "writing", "get-mail"]) byId(id).hidden = true;
  byId("door").hidden = false;
  setText(byId("door-text"), text);
  setText(byId("door-error"), "");
  byId("naming").hidden = byId("name").disabled = name === undefined;
  byId("name").value = name ?? "";
  byId("enter").hidden = !button;
  setText(byId("enter"), button ?? "");
  byId("choices").replaceChildren(
    ...choices.map((choice) =>
      element("button", { type: "button", className: "wide second", onclick: () => take(choice) }, choice.button),
    ),
  );
  byId("to-chat").hidden = !hasChats || choices.length > 0;
  byId(name === undefined ? "door-text" : "name").focus();

  async function take(choice) {
    if (choice.door) return showDoor(choice.door, { enter });
    if (byId("enter").getAttribute("aria-busy") === "true") return;
    byId("enter").setAttribute("aria-busy", "true");
    try {
      await enter(choice.given ?? byId("name").value, choice);
    } catch (error) {
      setText(byId("door-error"), error.message);
    }
    byId("enter").setAttribute("aria-busy", "false");
  }

  byId("door").onsubmit = (event) => {
    event.preventDefault();
    take(door);
  };
}
