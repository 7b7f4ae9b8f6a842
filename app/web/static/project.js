// The open project: its text, the changes on their way to the server, undo, and whether the results still hold.

import { Refusal, post } from "./api.js";
import { changed, keep, notify, now, t, work } from "./state.js";

const MOST_STEPS = 200;
const PX_PER_MM = 4.8; // at which the drawing's letters are as large as the page's

let running = null;
let sending = null;
let timer = null;
let wanted = false; // another answer, though nothing has changed
let epoch = 0; // counts the times that the text was put in place of another

export const pane = { width: 600, height: 500 };
export const current = () => ({ path: work.path, text: work.text });
export const isUnsaved = () => work.queue.length > 0 || work.saved?.path !== work.path || work.saved.text !== work.text;

export function isStale() {
  return work.queue.length > 0 || now.offline || now.shown !== now.answer || now.shown?.text !== work.text;
}

// Of two steps of one gesture, the later takes the place of the earlier.
export function change(step, delay = 0) {
  const last = work.queue.at(-1);
  if (step.gesture && last?.gesture === step.gesture && last !== sending) work.queue.pop();
  work.queue.push(step);
  keep();
  later(delay);
}

export function edit(edits, gesture = null, delay = 0) {
  change({ gesture, change: { kind: "edit", edits, follow: work.look.follow } }, delay);
}

export function refresh(delay = 0) {
  wanted = true;
  later(delay);
}

export function look(changes, delay = 0) {
  Object.assign(work.look, changes);
  keep();
  refresh(delay);
}

// Resolves once the text has every change that was typed.
export async function settled() {
  await pump();
  if (work.queue.length) throw new Error("offline");
}

// The project that was open stays one step of undo away.
export function open({ path, text, known }, same = false) {
  if (work.path) remember();
  if (!same) Object.assign(work.look, { wall: 0, case: null, box: null, check: null, tab: "walls", open: {} });
  if (known) work.saved = { path, text, known };
  become({ path, text });
}

export function undo() {
  if (work.queue.length && work.queue[0].gesture !== work.gesture?.id) return become(current());
  if (!work.past.length) return;
  work.future.push(current());
  become(work.past.pop());
}

export function redo() {
  if (!work.future.length) return;
  work.past.push(current());
  become(work.future.pop());
}

function remember() {
  work.past = [...work.past.slice(-MOST_STEPS), current()];
  work.future = [];
}

function become({ path, text }) {
  if (path !== work.path) Object.assign(now, { answer: null, shown: null, working: null });
  Object.assign(work, { path, text, queue: [], gesture: null, screen: "project" });
  now.drafts = {};
  epoch += 1;
  keep();
  refresh();
}

function later(delay) {
  clearTimeout(timer);
  timer = setTimeout(pump, delay);
  changed();
}

function pump() {
  return (running ??= drain().finally(() => (running = null)));
}

async function drain() {
  while (work.path && (work.queue.length || wanted)) {
    wanted = false;
    const [step, began] = [(sending = work.queue[0]), epoch];
    const again = step?.gesture && work.gesture?.id === step.gesture && work.gesture.text === work.text;
    const base = again ? work.gesture.base : work.text;
    try {
      const answer = await post("check", {
        path: work.path,
        text: step?.text ?? base,
        change: step?.change,
        look: seen(),
      });
      now.offline = false;
      if (began === epoch) take(answer, step, base, again);
      if (!work.queue.length && !wanted) await explain();
    } catch (error) {
      if (!(error instanceof Refusal)) {
        now.offline = true;
        return refresh(2000);
      }
      if (began === epoch) refuse(error, step);
    } finally {
      sending = null;
      keep();
      changed();
    }
  }
}

function seen() {
  const room = [pane.width, pane.height].map((pixels) => Math.max(pixels / PX_PER_MM, 30));
  return { wall: work.look.wall, case: work.look.case, box: work.look.box, room };
}

function take(answer, step, base, again) {
  if (step) work.queue.shift();
  if (answer.text !== work.text) {
    if (!again) remember();
    work.text = answer.text;
    work.gesture = step.gesture && { id: step.gesture, base, text: answer.text };
    if (now.notice?.bad) now.notice = null;
    const aboutSource = step.change?.edits?.some(({ place }) => place.includes("source") || place.length < 3);
    if (step.change && !aboutSource && drawn(answer) < drawn(now.answer)) notify(t("detached"));
  }
  if (now.answer?.refused && !step) now.drafts = {};
  now.answer = answer;
  if (answer.checks) now.shown = answer;
  if (!work.queue.length) forgetDrafts();
  changed();
}

// A value that could not even be written into the text stays in its field, with the reason, until the user leaves it.
function refuse(error, step) {
  if (step) work.queue.shift();
  if (!step || (step.change?.kind === "edit" && error.fault.place?.length)) {
    now.answer = { ...now.answer, error: error.fault, refused: true };
  } else {
    notify(error.fault.message, true);
    now.drafts = {};
  }
}

const drawn = (answer) => JSON.stringify(answer?.data ?? {}).split('"source":').length;

// But for the field that has the focus, where "1." must not turn into "1" under the user's fingers.
export function forgetDrafts() {
  const key = document.activeElement?.dataset?.place;
  now.drafts = key in now.drafts ? { [key]: now.drafts[key] } : {};
}

async function explain() {
  const [key, text] = [work.look.check, work.text];
  const asked = JSON.stringify([key, work.language]);
  if (!key || isStale() || (now.working?.asked === asked && now.working.answer === now.answer)) return;
  const answer = now.answer;
  now.working = { key, asked, answer, ...(await post("working", { path: work.path, text, key })) };
}
