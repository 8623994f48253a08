// What appears over the chat: toasts, alerts, and the viewer of pictures and reports.

import { byId, element } from "./dom.js";
import { words } from "./words.js";

const TOAST_MILLISECONDS = 3000;
let toastTimer;

export function showToast(text) {
  byId("toast").textContent = text;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(hideToast, TOAST_MILLISECONDS);
}

export function hideToast() {
  byId("toast").textContent = ""; // it stays in the page, or a screen reader would miss the next
}

export function showAlert(text) {
  byId("alert-text").textContent = text;
  showModal(byId("alert"));
}

export function showPicture(src) {
  const picture = element("img", { src, alt: words.picture });
  picture.onclick = () => picture.classList.toggle("zoomed");
  view(words.picture, picture);
}

export function showPage(title, src) {
  view(title, element("iframe", { sandbox: "allow-scripts", title, src }));
}

function view(title, content) {
  byId("viewer-title").textContent = title;
  byId("viewer-content").replaceChildren(content);
  showModal(byId("viewer"));
}

// Before iOS 15.4 a dialog is an element like any other.
function showModal(dialog) {
  if (dialog.showModal) return dialog.showModal();
  dialog.classList.add("makeshift");
  dialog.setAttribute("open", "");
  dialog.querySelector("button").focus();
}

for (const dialog of document.querySelectorAll("#alert, #viewer")) {
  dialog.querySelector("form").onsubmit = (event) => {
    if (dialog.showModal) return;
    event.preventDefault();
    dialog.removeAttribute("open");
  };
}

for (const dialog of document.querySelectorAll("dialog")) {
  dialog.onclick = ({ target }) => {
    if (target === dialog) dialog.close?.(); // the backdrop
  };
}
