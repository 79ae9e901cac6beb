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
