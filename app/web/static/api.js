// Requests to the server.

import { changed, notify, now, t, work } from "./state.js";

export class Refusal extends Error {
  constructor(fault) {
    super(fault.text);
    this.fault = fault;
  }
}

export async function request(method, name, { body, query, raw } = {}) {
  const search = new URLSearchParams({ ...(work.language && { language: work.language }), ...query });
  const json = body && !(body instanceof Blob);
  const response = await fetch(`/api/${name}?${search}`, {
    method,
    body: json ? JSON.stringify(body) : body,
    headers: json ? { "content-type": "application/json" } : {},
  });
  if (!response.ok) throw new Refusal((await response.json()).error);
  return raw ? response : response.json();
}

export const post = (name, body) => request("POST", name, { body });

// Into a new place for a project that is not saved yet, or beside a file.
export async function upload(file, beside) {
  // A browser shows no reply that comes before it has sent everything, so the limit is tested here as well.
  const limit = now.setup.largest;
  if (file.size > limit) throw new Refusal({ text: t("too_large", { name: file.name, limit: limit / 1e6 }) });
  return request("PUT", "uploads", { body: file, query: { name: file.name, ...(beside && { beside }) } });
}

export function describe(error) {
  if (!(error instanceof Refusal)) console.warn(error);
  return error instanceof Refusal ? error.message : t("offline");
}

// A job that the user waits for. If it fails, the page says why.
export async function attempt(label, job) {
  now.busy = label;
  now.notice = null;
  changed();
  try {
    return await job();
  } catch (error) {
    notify(describe(error), true);
  } finally {
    now.busy = null;
    changed();
  }
}
