// What the toolbar starts: design, comparison, saving and the downloads, each with its dialog.

import { Refusal, attempt, describe, post, request } from "./api.js";
import { button, dialog, download, h } from "./dom.js";
import { goTo } from "./editor.js";
import { current, edit, open, settled } from "./project.js";
import { badge } from "./results.js";
import { changed, keep, notify, now, setAside, t, work } from "./state.js";

const POLL = 250; // ms
const fileName = () => work.path.split("/").pop();

function show(next) {
  now.dialog = next;
  changed();
}

const close = () => show(null);
const actions = (...buttons) => h("footer", {}, buttons);

function grid(headings, rows) {
  const cells = (tag, row) =>
    h(
      "tr",
      {},
      row.map((cell) => h(tag, {}, cell)),
    );
  return h(
    "table",
    {},
    h("thead", {}, cells("th", headings)),
    h(
      "tbody",
      {},
      rows.map((row) => cells("td", row)),
    ),
  );
}

export function design() {
  return attempt(t("design"), async () => {
    await settled();
    work.design = { ...(await post("designs", current())), text: work.text };
    keep();
    watchDesign();
  });
}

export async function watchDesign() {
  const job = work.design;
  let progress = { state: "running", screened: 0, checked: 0 };
  while (work.design === job) {
    show(designDialog.bind(null, progress));
    if (progress.state !== "running") return;
    await new Promise((wake) => setTimeout(wake, POLL));
    progress = await request("GET", `designs/${job.id}`).catch((error) => ({
      state: "failed",
      error: { text: describe(error) },
    }));
  }
}

function designDialog({ state, wall, screened, checked, cost, summary, text, error }) {
  const leave = () => {
    if (state === "running") request("DELETE", `designs/${work.design.id}`).catch(() => {});
    work.design = null;
    keep();
    close();
  };
  const adopt = async () => {
    leave();
    await open({ path: work.path, text }, true);
    notify(t("designed"));
  };
  const limits = () => {
    leave();
    goTo(["walls", now.shown?.section.wall ?? 0, "design"]);
  };
  return dialog(
    "designing",
    t("design"),
    leave,
    state === "running" && [
      h("progress"),
      h(
        "p",
        { role: "status" },
        t("design_progress", { screened, checked }),
        cost && ` ${t("design_cheapest", { wall, cost })}`,
      ),
    ],
    error && h("p.fault", {}, error.text),
    summary &&
      h(
        "div.scroll",
        {},
        summary.map((item) => (item.rows ? grid(item.headings, item.rows) : item && h("p", {}, item))),
      ),
    state === "done" && !text && h("p.fault", {}, t("design_none")),
    actions(
      state !== "running" && button(t("design_limits"), limits),
      button(state === "running" ? t("stop") : t("close"), leave, { key: "leave", id: "leave" }),
      text && work.design?.text === work.text && button(t("adopt"), adopt, { class: "primary", id: "adopt" }),
    ),
  );
}

export function compare() {
  return attempt(t("compare"), async () => {
    await settled();
    const { standards, rows, notes } = await post("compare", current());
    const cell = (check) =>
      check
        ? h(
            "span",
            { title: check.finding || check.reason },
            check.utilisation !== "-" && check.utilisation,
            " ",
            badge(check.status),
          )
        : "－";
    const use = (name) => () => {
      edit([{ place: ["standard"], value: name }]);
      close();
    };
    const table = grid(
      ["", t("utilisation"), ...standards.map(({ name, title }) => h("span", { title }, name))],
      [
        ["", h("b", {}, t("overall")), ...standards.map(({ status }) => badge(status))],
        ...rows.map(({ owner, name, cells }) => [owner, name, ...cells.map(cell)]),
        [
          "",
          "",
          ...standards.map(({ name }) => button(t("use"), use(name), { class: "small", "data-standard": name })),
        ],
      ],
    );
    const titles = standards.map(({ name, title }) => `${name}: ${title}`);
    const content = h(
      "div.scroll",
      {},
      table,
      [...titles, ...notes].map((note) => h("p.hint", {}, note)),
    );
    show(() => dialog("comparison", t("compare"), close, content, actions(button(t("close"), close))));
  });
}

export function save() {
  const uploaded = work.path.startsWith(".");
  show(saveDialog.bind(null, uploaded ? fileName() : work.path, null));
}

function saveDialog(name, fault) {
  const write = async (typed, replace) => {
    const target = /\.toml$/i.test(typed) ? typed : `${typed}.toml`;
    try {
      await settled();
      const known = work.saved?.path === target && work.path === target ? work.saved.known : null;
      const saved = await post("save", { ...current(), name: target, known, replace });
      setAside(work.text);
      if (saved.path === work.path && saved.text === work.text) work.saved = saved;
      else await open(saved, true);
      keep();
      close();
      notify(t("saved", { name: saved.path }));
    } catch (error) {
      show(saveDialog.bind(null, target, error instanceof Refusal ? error.fault : { text: describe(error) }));
    }
  };
  const onsubmit = (event) => {
    event.preventDefault();
    write(event.target.elements.name.value.trim(), false);
  };
  const copy = () =>
    attempt(t("save"), async () => {
      await settled().catch(() => notify(t("offline"), true));
      download(fileName(), new Blob([work.text], { type: "application/toml" }));
      close();
    });
  const typed = { name: "name", id: "save-name", required: true, ref: (node) => (node.defaultValue = name) };
  return dialog(
    "saving",
    t("save"),
    close,
    h(
      "form",
      { onsubmit },
      h("p.hint", {}, t("save_in", { folder: now.setup.folder })),
      h("label.line", {}, t("file_name"), h("input", typed)),
      fault && h("p.fault", { role: "alert" }, fault.text),
      actions(
        button(t("download_project"), copy, { id: "download-project" }),
        button(t("close"), close),
        ["save_exists", "save_changed"].includes(fault?.code) &&
          button(t("replace", { name }), () => write(name, true), { id: "replace" }),
        h("button.primary", { id: "write" }, t("save")),
      ),
    ),
  );
}

// The whole submission set, or one file of it.
export function build(only) {
  return attempt(t("building"), async () => {
    await settled();
    const { path, text } = work;
    const response = await request("POST", "build", { body: { path, text, only }, raw: true });
    download(decodeURIComponent(response.headers.get("content-disposition").split("''")[1]), await response.blob());
    const status = response.headers.get("x-verdict");
    if (status !== "passed") notify(t("built_not_ok", { status: t(status) }), true);
    else if (work.text !== text || work.queue.length) notify(t("built_before"), true);
  });
}
