"use strict";

// A form marked data-autosubmit applies a choice as soon as it is made. Dates and text wait for
// Enter or the button, because a browser reports a date as changed at each digit of its year.
document.addEventListener("change", ({ target }) => {
  if (target.matches("select, [type=checkbox], [type=radio]")) {
    target.closest("form[data-autosubmit]")?.requestSubmit();
  }
});

// Figures that failed to update must not pass for the answer to what was just typed.
document.addEventListener("htmx:afterRequest", ({ detail }) => {
  const warning = document.getElementById("connection-lost");
  if (warning && detail.successful) warning.hidden = true;
});
for (const failure of ["htmx:responseError", "htmx:sendError"]) {
  document.addEventListener(failure, () => {
    const warning = document.getElementById("connection-lost");
    if (warning) {
      warning.hidden = false;
      warning.scrollIntoView({ block: "nearest" });
    }
  });
}

// A new plant starts in the browser's time zone.
for (const select of document.querySelectorAll("select[data-local-zone]")) {
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  if ([...select.options].some((option) => option.value === zone)) select.value = zone;
}

// Sorting or paging a table reloads the page: come back to the table, not to the top.
document.addEventListener("click", ({ target }) => {
  if (target.closest(".table-container :is(th, .pagination) a")) {
    sessionStorage.setItem("table-at", `${location.pathname} ${scrollY}`);
  }
});
const [tablePath, tableAt] = (sessionStorage.getItem("table-at") ?? "").split(" ");
sessionStorage.removeItem("table-at");
if (tablePath === location.pathname) scrollTo({ top: Number(tableAt), behavior: "instant" });

// A button copies the box before it. The clipboard API needs HTTPS, which a local network lacks.
document.addEventListener("click", ({ target }) => {
  const button = target.closest("[data-copied]");
  if (!button) return;
  button.previousElementSibling.select();
  if (document.execCommand("copy")) button.textContent = button.dataset.copied;
});

// A form marked data-slow shows that it is at work: a second click would do that work twice.
for (const form of document.querySelectorAll("form[data-slow]")) {
  const button = form.querySelector("button");
  const busy = (state) => (button.disabled = button.classList.toggle("btn-loading", state));
  form.addEventListener("submit", () => busy(true));
  window.addEventListener("pageshow", () => busy(false));
}

// In a box that searches as one types, Enter must not send the form around it.
document.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && event.target.matches("[type=search][hx-get]")) event.preventDefault();
});

// On a phone, filters wait behind a button, and tabs scroll: the current one must be in sight.
document.addEventListener("click", ({ target }) => {
  if (target.matches(".unfold")) {
    target.setAttribute("aria-expanded", target.getAttribute("aria-expanded") === "false");
  }
});
for (const current of document.querySelectorAll(".tabs > [aria-current]")) {
  const [tab, tabs] = [current, current.parentElement].map((one) => one.getBoundingClientRect());
  current.parentElement.scrollLeft = tab.left - tabs.left - (tabs.width - tab.width) / 2;
}

// A file that someone has waited for is downloaded as soon as it is ready.
document.addEventListener("htmx:load", ({ target }) => target.querySelector("a[data-at-once]")?.click());
