"use strict";

// A search box hides the choices that do not match. Those that are ticked stay in sight.
for (const search of document.querySelectorAll("[data-narrows]")) {
  const choices = document.getElementById(search.dataset.narrows).children;
  search.addEventListener("input", () => {
    const wanted = search.value.trim().toLowerCase();
    for (const choice of choices) {
      choice.hidden = !choice.control.checked && !choice.textContent.toLowerCase().includes(wanted);
    }
  });
  search.addEventListener("keydown", (event) => event.key === "Enter" && event.preventDefault());
}

// navigator.clipboard is absent on a local network without HTTPS.
for (const button of document.querySelectorAll("[data-copied]")) {
  button.addEventListener("click", () => {
    button.previousElementSibling.select();
    if (document.execCommand("copy")) button.textContent = button.dataset.copied;
  });
}

// A large plant's report takes a while, and a second click would write it twice.
for (const form of document.querySelectorAll("form[data-slow]")) {
  const button = form.querySelector("button");
  const busy = (state) => (button.disabled = button.classList.toggle("btn-loading", state));
  form.addEventListener("submit", () => busy(true));
  window.addEventListener("pageshow", () => busy(false));
}
