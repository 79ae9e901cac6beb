"use strict";

// A file is sent as soon as it is chosen, or dropped anywhere on the page.
for (const zone of document.querySelectorAll("form.drop-zone")) {
  const input = zone.querySelector("input[type=file]");
  const sending = zone.querySelector(".sending");
  const send = () => {
    if (!input.files.length) return;
    sending.hidden = false;
    zone.requestSubmit();
  };
  input.addEventListener("change", send);
  document.addEventListener("dragover", (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    zone.classList.add("over");
  });
  document.addEventListener("dragleave", () => zone.classList.remove("over"));
  document.addEventListener("drop", (event) => {
    zone.classList.remove("over");
    if (!event.dataTransfer.files.length) return;
    event.preventDefault();
    const first = new DataTransfer();
    first.items.add(event.dataTransfer.files[0]);
    input.files = first.files;
    send();
  });
  // After Back, the same file must be able to be chosen again.
  window.addEventListener("pageshow", () => {
    sending.hidden = true;
    input.value = "";
  });
}

// Choices under data-waits are sent together, by their button. Until then the totals are stale.
document.body.addEventListener("change", (event) => {
  if (!event.target.closest("[data-waits]")) return;
  event.stopPropagation();
  document.querySelector("#preview .totals")?.classList.add("outdated");
});

// A link to a folded part opens it.
document.addEventListener("click", ({ target }) => {
  const link = target.closest("#preview a[href^='#']");
  const part = link && document.querySelector(link.hash);
  const fold = part?.closest("details") ?? part?.querySelector("details");
  if (fold) fold.open = true;
});

// The import button takes the place of the one that accepts: a double click must not press both.
document.addEventListener("click", (event) => {
  if (event.detail > 1 && event.target.closest("#preview [name=confirm]")) event.preventDefault();
});

// The preview is replaced at each change. What was open stays so, and the page does not move.
let before = null;
document.addEventListener("htmx:beforeSwap", ({ detail }) => {
  if (detail.target.id !== "preview") return;
  const open = [...document.querySelectorAll("#preview details[id][open]")].map(({ id }) => id);
  const accepted = detail.requestConfig.triggeringEvent?.submitter?.name === "accept";
  before = { open, focus: document.activeElement.id, top: scrollY };
  if (accepted) before = { open, focus: "reading", top: 0 };
});
document.addEventListener("htmx:afterSwap", () => {
  if (!before) return;
  for (const id of before.open) document.getElementById(id)?.setAttribute("open", "");
  document.getElementById(before.focus)?.focus({ preventScroll: true });
  scrollTo({ top: before.top, behavior: "instant" });
  before = null;
});
