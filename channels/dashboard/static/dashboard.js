// What the pages add to plain forms: confirming, copying, picking rows, and staying up to date.

const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const { address, pulse, every, copied } = document.body.dataset;

// A link's token comes in the fragment, which a browser sends to nobody.
const token = document.getElementById("token");
function takeToken() {
  if (location.hash) token.value = location.hash.slice(1);
}
if (token) {
  takeToken();
  addEventListener("hashchange", takeToken);
  token.form.addEventListener("submit", () => history.replaceState(null, "", location.pathname));
  token.form.querySelector("button").disabled = false;
} else if (address) {
  // From here on a reload asks for the page, and neither sends a form nor repeats a notice.
  history.replaceState(null, "", address + location.hash);
}

(document.querySelector("[aria-invalid=true]") ?? document.querySelector("[data-focus]"))?.focus();

const notice = document.getElementById("notice");
if (notice) {
  // A screen reader speaks only what changes after the page has loaded.
  setTimeout(() => (document.getElementById("spoken").textContent = notice.textContent), 300);
  setTimeout(() => notice.remove(), 6000);
}

let confirmed;
document.addEventListener("click", (event) => {
  const button = event.target.closest("button");
  if (button?.dataset.copy) copy(button);
  if (button?.dataset.confirm && button !== confirmed && button.form.checkValidity()) ask(button, event);
});

function ask(button, event) {
  const dialog = document.getElementById("confirm");
  if (!dialog.showModal) return confirm(button.dataset.confirm) || event.preventDefault();
  event.preventDefault();
  dialog.querySelector("p").textContent = button.dataset.confirm;
  dialog.querySelector("[value=yes]").textContent = button.dataset.yes;
  dialog.returnValue = "";
  dialog.onclose = () => {
    if (dialog.returnValue !== "yes") return;
    (confirmed = button).click();
    confirmed = undefined;
  };
  dialog.showModal();
}

async function copy(button) {
  const field = document.getElementById(button.dataset.copy);
  field.select();
  // The clipboard's own interface exists only under https.
  await (navigator.clipboard?.writeText(field.value) ?? Promise.reject()).catch(() => document.execCommand("copy"));
  button.dataset.label ??= button.textContent;
  button.textContent = document.getElementById("spoken").textContent = copied;
  setTimeout(() => (button.textContent = button.dataset.label), 1500);
}

// Once a long form has something to save, its button stays in sight.
document.addEventListener("input", ({ target }) => target.form?.classList.add("edited"));
document.querySelector("[aria-invalid=true]")?.form?.classList.add("edited");

// Tables to search, to sort and to pick rows from.
for (const table of all("table[data-rows]")) {
  const body = table.tBodies[0];
  const within = table.closest("form");
  const everyone = table.querySelector("[data-pick-all]");
  const boxes = () => all("tr:not([hidden]) [data-pick]", body);

  const count = () => {
    const shown = boxes();
    const picked = shown.filter((box) => box.checked).length;
    for (const each of all("[data-needs-rows]", within)) each.disabled = picked < Number(each.dataset.needsRows || 1);
    for (const each of all("[data-picked]", within)) each.textContent = picked;
    for (const each of all("[data-shown]", within)) each.textContent = all("tr:not([hidden])", body).length;
    if (everyone) Object.assign(everyone, { checked: picked > 0 && picked === shown.length, indeterminate: picked > 0 && picked < shown.length });
  };
  table.addEventListener("change", ({ target }) => {
    if (target === everyone) for (const box of boxes()) box.checked = everyone.checked;
    count();
  });
  addEventListener("pageshow", count);
  count();

  const search = within.querySelector("[type=search]");
  const folded = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  search?.addEventListener("keydown", (event) => event.key === "Enter" && event.preventDefault());
  search?.addEventListener("input", () => {
    const words = folded(search.value).split(/\s+/);
    for (const row of body.rows) {
      const text = folded(row.textContent);
      row.hidden = !words.every((word) => text.includes(word));
      // An action never reaches somebody who is out of sight.
      if (row.hidden) for (const box of all("[data-pick]", row)) box.checked = false;
    }
    count();
  });

  const collator = new Intl.Collator(document.documentElement.lang, { numeric: true });
  for (const button of all("thead button", table)) {
    button.addEventListener("click", () => {
      const heading = button.closest("th");
      const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
      for (const each of all("[aria-sort]", table)) each.removeAttribute("aria-sort");
      heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
      const cell = (row) => row.cells[heading.cellIndex];
      const order = (a, b) => a.dataset.order - b.dataset.order || collator.compare(a.textContent.trim(), b.textContent.trim());
      body.append(...[...body.rows].sort((a, b) => sign * order(cell(a), cell(b))));
    });
  }
}

// The parts marked `data-live` follow the study. The pulse is cheap, and the page is fetched only when it changes.
const content = (part) => part.innerHTML.replace(/name="form" value="\w+"|data-left="\d+"/g, "");
const drawn = new Map(all("[data-live]").map((part) => [part.id, content(part)]));
let beat = document.body.dataset.beat;

async function follow() {
  const reply = await fetch(pulse);
  if ([401, 403, 404].includes(reply.status)) return location.reload();
  if (!reply.ok) throw new Error(reply.statusText);
  if ((await reply.text()) === beat || document.querySelector("dialog[open]")) return;
  if ("reloads" in document.body.dataset) return location.reload();
  const fresh = new DOMParser().parseFromString(await (await fetch(address)).text(), "text/html");
  if (document.querySelector("dialog[open]")) return;
  let isWhole = true;
  for (const part of all("[data-live]")) {
    const next = fresh.getElementById(part.id);
    if (!next || content(next) === drawn.get(part.id)) continue;
    if (all("input, textarea", part).some(isBeingEdited)) isWhole = false;
    else replace(part, next);
  }
  if (isWhole) beat = fresh.body.dataset.beat;
}

function isBeingEdited(field) {
  return field.type !== "checkbox" && field.value !== field.defaultValue;
}

function replace(part, next) {
  const focused = part.contains(document.activeElement) && document.activeElement;
  drawn.set(part.id, content(next));
  for (const field of all("select[id], [type=checkbox][id]", part)) {
    const twin = next.ownerDocument.getElementById(field.id);
    if (twin) Object.assign(twin, field.type === "checkbox" ? { checked: field.checked } : { value: field.value });
  }
  part.replaceChildren(...next.childNodes);
  const isSame = (each) => (focused.id ? each.id === focused.id : each.textContent === focused.textContent);
  if (focused) all(focused.tagName, part).find(isSame)?.focus({ preventScroll: true });
}

async function keepFollowing() {
  if (!document.hidden) {
    const reached = await follow().then(() => true, () => false);
    document.getElementById("offline").hidden = reached;
  }
  setTimeout(keepFollowing, every * 1000);
}
if (pulse) setTimeout(keepFollowing, every * 1000);

// A countdown runs from the server's seconds, since the clock of a borrowed computer may be wrong.
const ends = new WeakMap();
function countDown() {
  for (const clock of all("[data-left]")) {
    if (!ends.has(clock)) ends.set(clock, Date.now() + clock.dataset.left * 1000);
    const left = Math.max(0, Math.round((ends.get(clock) - Date.now()) / 1000));
    clock.textContent = `${Math.floor(left / 60)}:${String(left % 60).padStart(2, "0")}`;
  }
}
countDown();
setInterval(countDown, 500);
