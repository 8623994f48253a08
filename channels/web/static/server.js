// Speaking to the server over a connection that may drop at any moment.

import { words } from "./words.js";

const PATIENCE_MILLISECONDS = 15_000;
const FIRST_EVENT_MILLISECONDS = 5000;
const SILENCE_MILLISECONDS = 45_000; // the server sends a heartbeat every 20 seconds
let isBuffered = false; // a proxy holds a stream back until it ends, so we ask for one event at a time

export const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
export const newId = () => crypto.getRandomValues(new Uint32Array(4)).join("-");
const backOff = (tries) => Math.min(300 * 2 ** tries, 4000) * (0.75 + Math.random() / 2);

export function post(path, fields) {
  const headers = { "X-Time-Zone": Intl.DateTimeFormat().resolvedOptions().timeZone };
  return call(path, { body: JSON.stringify(fields), headers }, PATIENCE_MILLISECONDS);
}

/** Return the reply, or throw the reason. An error that `passes` may not come a second time. */
export async function call(path, options, patience) {
  const request = new AbortController();
  const timer = patience && setTimeout(() => request.abort(), patience);
  let reply;
  try {
    // Under the page's own policy of no referrer, some browsers would name no origin either.
    reply = await fetch(path, { method: "POST", referrerPolicy: "same-origin", signal: request.signal, ...options });
    if (reply.ok) return await reply.json();
  } catch {
    throw Object.assign(new Error(words.unreachable), { passes: true });
  } finally {
    clearTimeout(timer);
  }
  const isOurs = reply.headers.get("Content-Type")?.startsWith("text/plain"); // not a proxy's page
  const reason = isOurs ? await reply.text() : `${words.unreachable} (${reply.status})`;
  const passes = reply.status >= 500 || [408, 429].includes(reply.status);
  if (reply.headers.get("Retry-After") === "1") {
    await pause(1000 + 1000 * Math.random()); // too short a wait to trouble anybody with
    return call(path, options, patience);
  }
  throw Object.assign(new Error(reason), { passes });
}

export async function persistently(attempt, onTrouble) {
  for (let tries = 0; ; tries += 1) {
    try {
      return await attempt();
    } catch (error) {
      if (!error.passes) throw error;
      onTrouble(error);
      await pause(backOff(tries));
    }
  }
}

/** Hand on a chat's events until `signal` aborts. The first is the whole chat. */
export async function follow(chatId, signal, onEvent, onTrouble) {
  let revision = "";
  for (let tries = 0; !signal.aborted; tries += 1) {
    const connection = new AbortController();
    const hangUp = () => connection.abort();
    const isPoll = isBuffered;
    const giveUpStreaming = () => {
      isBuffered = true;
      hangUp();
    };
    signal.addEventListener("abort", hangUp);
    let silence = isPoll ? setTimeout(hangUp, SILENCE_MILLISECONDS) : setTimeout(giveUpStreaming, FIRST_EVENT_MILLISECONDS);
    let reason = words.offline;
    try {
      const reply = await fetch(`chats/${chatId}/events${isPoll ? `?after=${revision}` : ""}`, { signal: connection.signal });
      if (reply.status === 401) return await onEvent({ gone: true });
      if ([403, 429].includes(reply.status)) reason = await reply.text();
      for await (const event of reply.ok ? eventsOf(reply) : []) {
        clearTimeout(silence);
        silence = setTimeout(hangUp, SILENCE_MILLISECONDS);
        tries = 0;
        revision = event.revision ?? revision;
        if (isPoll) reason = "";
        await onEvent(event);
        if (event.gone) return;
      }
    } catch (error) {
      if (!["AbortError", "TypeError"].includes(error.name)) throw error;
    } finally {
      clearTimeout(silence);
      signal.removeEventListener("abort", hangUp);
    }
    if (!reason || isPoll !== isBuffered) continue;
    if (!signal.aborted) onTrouble(reason);
    await pause(backOff(tries));
  }
}

// EventSource would hide the status and the reason of a refusal.
async function* eventsOf(reply) {
  const reader = reply.body.getReader();
  const decoder = new TextDecoder();
  let rest = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const blocks = (rest + decoder.decode(chunk.value, { stream: true })).split("\n\n");
    rest = blocks.pop();
    for (const block of blocks) yield JSON.parse(block.slice("data: ".length));
  }
}
