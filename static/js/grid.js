"use strict";

// A table edited in place. Each cell is saved by itself, with the value that it was seen to hold,
// so that a second editor's work is never written over unasked. What was refused stays in its cell.
function editInPlace(grid, guide) {
  const body = grid.querySelector("tbody");
  const typed = new WeakSet(); // editors touched since they were last sent
  const sending = new Map(); // editor -> the number of its saves under way
  const refusals = new Map(); // editor -> {refusal, theirs, invalid}
  let queue = Promise.resolve();
  let current = null;

  const isText = (editor) => editor.matches("div");
  const read = (editor) => (isText(editor) ? editor.innerText : editor.value).trim();
  const write = (editor, value) => (editor[isText(editor) ? "textContent" : "value"] = value);
  const editorsIn = (part) => [...part.querySelectorAll("[data-name]")];
  const inRow = (row, editor) => row?.querySelector(`[data-name=${editor.dataset.name}]`);

  async function post(url, values) {
    const headers = { "X-CSRFToken": guide.querySelector("[name=csrfmiddlewaretoken]").value };
    try {
      const response = await fetch(url, { method: "POST", headers, body: new URLSearchParams(values) });
      return response.status === 404 ? { refusal: guide.dataset.gone } : await response.json();
    } catch {
      return { refusal: guide.dataset.unreachable };
    }
  }

  function save(editor) {
    typed.delete(editor);
    if (editor.validity?.badInput) return settle(editor, { refusal: guide.dataset.badDate, invalid: true });
    const value = read(editor);
    if (editor.matches(".score > :focus")) getSelection().selectAllChildren(editor);
    sending.set(editor, (sending.get(editor) ?? 0) + 1);
    queue = queue.then(async () => {
      const { name, seen } = editor.dataset;
      const answer = await post(editor.closest("tr").dataset.url, { name, value, seen });
      if (sending.get(editor) > 1) sending.set(editor, sending.get(editor) - 1);
      else sending.delete(editor);
      if (!answer.refusal) editor.dataset.seen = value;
      settle(editor, answer);
    });
    showGuide();
  }

  function settle(editor, answer) {
    if (answer.refusal) refusals.set(editor, answer);
    else refusals.delete(editor);
    editor.ariaInvalid = answer.refusal ? "true" : null;
    if (answer.row) redraw(answer);
    showGuide();
  }

  // Returns the first row of the answer, which is new if it is not yet in the table.
  function redraw({ row, summary }) {
    const fresh = document.createElement("template");
    fresh.innerHTML = row;
    document.getElementById("grid-summary").innerHTML = summary;
    const rows = [...fresh.content.querySelectorAll("tr")];
    for (const { id, cells } of rows) {
      [...(document.getElementById(id)?.cells ?? [])].forEach((cell, at) => renew(cell, cells[at]));
    }
    return rows[0];
  }

  function renew(cell, fresh) {
    const [editor] = editorsIn(cell);
    if (editor && (typed.has(editor) || sending.has(editor) || refusals.has(editor))) return;
    for (const name of ["class", "title", "data-suggested"]) {
      if (fresh.hasAttribute(name)) cell.setAttribute(name, fresh.getAttribute(name));
      else cell.removeAttribute(name);
    }
    if (editor) {
      editor.dataset.seen = editorsIn(fresh)[0].dataset.seen;
      if (read(editor) !== editor.dataset.seen) write(editor, editor.dataset.seen);
    } else if (cell.textContent !== fresh.textContent) cell.innerHTML = fresh.innerHTML;
  }

  function restore(editor) {
    editor.dataset.seen = refusals.get(editor)?.theirs ?? editor.dataset.seen;
    write(editor, editor.dataset.seen);
    typed.delete(editor);
    settle(editor, {});
  }

  function addRow(above) {
    document.activeElement.blur(); // what is typed next is not meant for the cell just left
    queue = queue.then(async () => {
      const answer = await post(grid.dataset.add, { above: above?.dataset.id ?? "" });
      document.getElementById("connection-lost").hidden = !answer.refusal;
      if (answer.refusal) return;
      const row = redraw(answer);
      if (above?.dataset.id) above.after(row);
      else body.append(row);
      editorsIn(row).find((editor) => !read(editor)).focus();
    });
  }

  // The refusal on show is that of the cell in focus, else the first.
  const refused = () => (refusals.has(current) ? current : refusals.keys().next().value);

  function showGuide() {
    const [refusal, hint, state] = [".refusal", ".hint", ".state"].map((part) => guide.querySelector(part));
    const cell = current?.closest("td");
    refusal.hidden = !refused();
    refusal.querySelector("span").textContent = refusals.get(refused())?.refusal ?? "";
    refusal.querySelector("[data-do=insist]").hidden = Boolean(refusals.get(refused())?.invalid);
    hint.hidden = !cell?.title;
    hint.querySelector("span").textContent = cell?.title ?? "";
    for (const button of hint.querySelectorAll("button")) button.hidden = !cell?.dataset.suggested;
    for (const legend of guide.querySelectorAll("[data-for]")) {
      legend.hidden = legend.dataset.for !== current?.dataset.name.replace("_after", "");
    }
    const saved = sending.size ? "saving" : refusals.size ? "unsaved" : "saved";
    state.textContent = state.dataset[saved];
  }

  // Whether the caret cannot go further that way. A score is always left at once.
  function atEdge(editor, forwards, vertically) {
    const selection = getSelection();
    if (editor.closest(".score") || !read(editor)) return true;
    if (!selection.isCollapsed) return false;
    const rest = document.createRange();
    rest.selectNodeContents(editor);
    if (vertically && rest.getClientRects().length <= 1) return true;
    rest[forwards ? "setStart" : "setEnd"](selection.focusNode, selection.focusOffset);
    return !rest.toString().trim();
  }

  function go(editor, forwards) {
    editor?.focus();
    if (editor && isText(editor) && !editor.closest(".score") && !forwards) getSelection().collapse(editor, 0);
  }

  function arrowTarget(editor, key) {
    const forwards = ["ArrowDown", "ArrowRight"].includes(key);
    const vertically = ["ArrowDown", "ArrowUp"].includes(key);
    if (!isText(editor) || !atEdge(editor, forwards, vertically)) return null;
    const row = editor.closest("tr");
    if (vertically) return inRow(forwards ? row.nextElementSibling : row.previousElementSibling, editor);
    return editorsIn(row)[editorsIn(row).indexOf(editor) + (forwards ? 1 : -1)];
  }

  function put(editor, value) {
    write(editor, value);
    save(editor);
  }

  body.addEventListener("keydown", (event) => {
    const { target: editor, key, shiftKey } = event;
    if (!editor.dataset.name || event.isComposing || event.altKey || shiftKey) return;
    const row = editor.closest("tr");
    const control = event.ctrlKey || event.metaKey;
    if (key === "Enter") {
      if (typed.has(editor)) save(editor);
      if (control) addRow(row);
      else go(inRow(row.nextElementSibling, editor), true);
    } else if (key === "Escape") restore(editor);
    else if (control && key === "d") {
      if (row.previousElementSibling) put(editor, read(inRow(row.previousElementSibling, editor)));
    } else if (!control && key.startsWith("Arrow") && arrowTarget(editor, key)) {
      go(arrowTarget(editor, key), ["ArrowDown", "ArrowRight"].includes(key));
    } else return;
    event.preventDefault();
  });

  body.addEventListener("input", ({ target }) => (target.matches("select") ? save(target) : typed.add(target)));
  body.addEventListener("focusout", ({ target }) => (typed.has(target) || target.validity?.badInput) && save(target));
  body.addEventListener("focusin", ({ target }) => {
    current = target.dataset.name ? target : null;
    if (current && isText(current)) {
      getSelection().selectAllChildren(current);
      if (!current.closest(".score")) getSelection().collapseToEnd();
    }
    showGuide();
    const covered = target.getBoundingClientRect().bottom - guide.getBoundingClientRect().top;
    if (covered > 0) scrollBy({ top: covered + 8, behavior: "instant" });
  });
  body.addEventListener("click", ({ target }) => {
    if (target.matches("td")) editorsIn(target)[0]?.focus();
    else if (target.matches(".score > *")) getSelection().selectAllChildren(target);
  });

  const deeds = {
    add: () => addRow(null),
    take: () => put(current, current.closest("td").dataset.suggested),
    keep: () => save(current),
    restore: () => restore(refused()),
    insist(editor = refused()) {
      editor.dataset.seen = refusals.get(editor).theirs ?? editor.dataset.seen;
      save(editor);
    },
  };
  guide.addEventListener("mousedown", (event) => event.target.closest("button") && event.preventDefault());
  guide.addEventListener("click", ({ target }) => {
    const asked = target.closest("button")?.dataset ?? {};
    if (asked.value) put(current, asked.value);
    else deeds[asked.do]?.();
  });

  // Leaving the page waits for the saves under way, and asks first if anything would be lost.
  function afterSaving(event, again) {
    if (!sending.size) return;
    event.preventDefault();
    queue.then(again);
  }
  document.addEventListener("click", (event) => {
    const link = event.target.closest("a[href]");
    if (link) afterSaving(event, () => link.click());
  });
  document.addEventListener("submit", (event) => afterSaving(event, () => event.target.requestSubmit(event.submitter)));
  addEventListener("beforeunload", (event) => {
    if (sending.size || refusals.size || typed.has(current)) event.preventDefault();
  });
}

for (const guide of document.querySelectorAll(".grid-guide")) editInPlace(guide.closest(".grid"), guide);
