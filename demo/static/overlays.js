// What appears over the chat: toasts, alerts, the picture and report viewer, the go-live note.

import { byId, element } from "./dom.js";

const TOAST_MILLISECONDS = 3000;
let toastTimer;

export function showToast(text) {
  const toast = Object.assign(byId("toast"), { textContent: text, hidden: false });
  clearTimeout(toastTimer);
  toastTimer = setTimeout(hideToast, TOAST_MILLISECONDS);
}

export function hideToast() {
  byId("toast").hidden = true;
}

export function showAlert(text) {
  byId("alert-text").textContent = text;
  byId("alert").showModal();
}

export function showPicture(src) {
  const picture = element("img", { src, alt: "Enlarged picture" });
  picture.onclick = () => picture.classList.toggle("zoomed");
  view("Picture", picture);
}

export function showPage(title, src) {
  view(title, element("iframe", { sandbox: "", title, src }));
}

function view(title, content) {
  byId("viewer-title").textContent = title;
  byId("viewer-content").replaceChildren(content);
  byId("viewer").showModal();
}

byId("go-live").onclick = () => byId("live").showModal();

for (const dialog of document.querySelectorAll("dialog")) {
  dialog.onclick = ({ target }) => {
    if (target === dialog) dialog.close(); // the backdrop
  };
}
