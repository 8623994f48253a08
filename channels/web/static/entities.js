// A message's text with its entities. Their offsets count UTF-16 units, as JavaScript does.

import { copy } from "./clipboard.js";
import { element } from "./dom.js";

const TAGS = {
  bold: "b",
  italic: "i",
  underline: "u",
  strikethrough: "s",
  code: "code",
  pre: "pre",
  blockquote: "blockquote",
  expandable_blockquote: "blockquote",
};
const BLOCKS = ["pre", "blockquote"];

export function formatted({ text, entities }, chat) {
  const waiting = [...entities]; // sorted by offset, the outer one first

  function nodes(start, end) {
    const result = [];
    let position = start;
    while (waiting.length && waiting[0].offset < end) {
      const entity = waiting.shift();
      const from = Math.max(entity.offset, position);
      const to = Math.min(entity.offset + entity.length, end);
      if (from >= to) continue;
      const whole = text.slice(entity.offset, entity.offset + entity.length);
      result.push(text.slice(position, from), wrap(entity, whole, nodes(from, to), chat));
      // A block ends its line by itself.
      position = to + (BLOCKS.includes(TAGS[entity.type]) && text[to] === "\n" ? 1 : 0);
    }
    return [...result, text.slice(position, end)];
  }

  return nodes(0, text.length);
}

/** A link to the bot acts in this chat; any other web link opens a new tab. */
export function link(url, chat, children) {
  if (chat.isDeepLink(url)) return action(() => chat.followLink(url), children);
  if (!/^https?:\/\//i.test(url)) return element("span", {}, ...children);
  return element("a", { href: url, target: "_blank", rel: "noreferrer" }, ...children);
}

export function action(perform, children) {
  const anchor = element("a", { href: "#" }, ...children);
  anchor.onclick = (event) => {
    event.preventDefault();
    perform();
  };
  return anchor;
}

function wrap(entity, text, children, chat) {
  switch (entity.type) {
    case "bot_command":
      return action(() => chat.send(text), children);
    case "url":
    case "text_link":
      return link(entity.url ?? text, chat, children);
    case "date_time":
      if (!entity.date_time_format) break;
      return element("time", { title: text }, localTime(entity, chat.language));
    case "pre": {
      return element("pre", { onclick: ({ currentTarget }) => copy(text, currentTarget) }, ...children);
    }
    case "spoiler":
    case "expandable_blockquote": {
      const node = element(TAGS[entity.type] ?? "span", { className: entity.type }, ...children);
      node.onclick = () => node.classList.toggle("revealed");
      return node;
    }
  }
  return element(TAGS[entity.type] ?? "span", {}, ...children);
}

function localTime({ unix_time: seconds, date_time_format: format }, language) {
  if (format === "r") {
    const minutes = (seconds - Date.now() / 1000) / 60;
    const units = [[1440, "day"], [60, "hour"]];
    const [size, unit] = units.find(([size]) => Math.abs(minutes) >= size) ?? [1, "minute"];
    return new Intl.RelativeTimeFormat(language).format(Math.round(minutes / size), unit);
  }
  const parts = {
    w: { weekday: "long" },
    d: { day: "numeric", month: "numeric", year: "2-digit" },
    D: { day: "numeric", month: "long", year: "numeric" },
    t: { hour: "numeric", minute: "2-digit" },
    T: { hour: "numeric", minute: "2-digit", second: "2-digit" },
  };
  const options = Object.assign({}, ...[...format].map((letter) => parts[letter]));
  if (options.hour) options.timeZoneName = "short"; // the study's own zone may be another
  return new Date(seconds * 1000).toLocaleString(language, options);
}
