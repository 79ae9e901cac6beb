"use strict";

// The fault tree editor. The server draws and computes; this keeps the keyboard and the view in place.
(() => {
  const find = (selector) => document.querySelector(selector);

  function showWhatApplies() {
    const [symbol, source] = [find("#id_symbol")?.value, find("#id_source")?.value];
    for (const input of document.querySelectorAll("#panel form [data-symbols]")) {
      const { symbols, sources } = input.dataset;
      const applies = symbols.split(" ").includes(symbol) && sources.split(" ").includes(source);
      input.closest(".field").hidden = !applies && !input.matches(".is-invalid");
    }
    const chance = find("#id_cause-probability");
    if (chance) {
      const isEvent = find("#id_source").dataset.symbols.split(" ").includes(find("#id_cause-symbol").value);
      chance.disabled = chance.closest(".field").hidden = !isEvent;
    }
  }

  document.addEventListener("change", showWhatApplies);

  // The machine is picked from a list or, in a large plant, typed.
  let typing;
  document.addEventListener("input", ({ target }) => {
    if (target.id !== "id_equipment") return;
    const url = `${target.form.dataset.modes}?equipment=${encodeURIComponent(target.value)}`;
    clearTimeout(typing);
    typing = setTimeout(
      () => htmx.ajax("GET", url, { target: "#id_failures", swap: "outerHTML" }),
      target.matches("select") ? 0 : 300,
    );
  });

  document.addEventListener("click", (event) => {
    const box = event.target.closest("[data-node]");
    if (box && !event.ctrlKey && !event.metaKey) {
      event.preventDefault();
      htmx.ajax("GET", box.getAttribute("href"), { source: "#editor" });
    }
  });

  // The nearest box in the arrow's direction.
  function neighbour(box, [right, down]) {
    const place = (one) => one.querySelector("rect").getBoundingClientRect();
    const from = place(box);
    const ahead = [...document.querySelectorAll("[data-node]")].flatMap((other) => {
      const to = place(other);
      const [x, y] = [to.x - from.x, to.y - from.y];
      const [along, across] = [x * right + y * down, Math.abs(x * down + y * right)];
      return along > 1 ? [{ other, distance: down ? 4 * along + across : along + 9 * across }] : [];
    });
    return ahead.sort((a, b) => a.distance - b.distance)[0]?.other;
  }

  const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
  document.addEventListener("keydown", (event) => {
    const box = event.target.closest("[data-node]");
    if (box && event.key in ARROWS && !event.altKey) {
      event.preventDefault();
      neighbour(box, ARROWS[event.key])?.focus();
    } else if (event.key === "Escape" && event.target.closest("#panel")) {
      find("[data-node][aria-current]").focus();
    }
  });

  // The answer above the editor changes in height as the tree is built: the editor must not jump.
  let editorAt, sorting;
  document.addEventListener("htmx:beforeSwap", ({ detail }) => {
    editorAt = find("#editor").getBoundingClientRect().top;
    sorting = detail.requestConfig.elt.closest(".tabs");
  });
  document.addEventListener("htmx:afterSettle", ({ target }) => {
    showWhatApplies();
    if (target.id !== "tree") return;
    scrollBy({ top: find("#editor").getBoundingClientRect().top - editorAt, behavior: "instant" });
    if (sorting) return;
    find("[data-node][aria-current]").scrollIntoView({ block: "nearest", behavior: "instant" });
    (find("#panel .is-invalid") ?? find("#panel form [type=text]") ?? find("#selected")).focus();
  });
  showWhatApplies();
})();
