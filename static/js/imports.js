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
