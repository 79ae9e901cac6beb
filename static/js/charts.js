"use strict";

// Draws each .chart from the JSON that follows it. plotly.js is loaded only by pages that need it;
// a report file has it inline.
(() => {
  const sources = document.currentScript.dataset;
  const language = document.documentElement.lang;
  let drawing = false;

  const load = (src) =>
    new Promise((onload, onerror) => {
      document.head.append(Object.assign(document.createElement("script"), { src, onload, onerror }));
    });

  async function loadPlotly() {
    if (window.Plotly) return;
    await load(sources.plotly);
    if (language === "fr") await load(sources.french);
  }

  async function draw(element) {
    const { data, layout } = JSON.parse(element.nextElementSibling.textContent);
    await Plotly.newPlot(element, data, layout, {
      locale: language,
      responsive: true,
      displaylogo: false,
      showSendToCloud: false, // that button would upload the plant's data
      modeBarButtonsToRemove: ["select2d", "lasso2d", "autoScale2d", "zoomIn2d", "zoomOut2d"],
      toImageButtonOptions: { filename: element.getAttribute("aria-label"), scale: 2 },
    });
    const linkOf = ({ points: [point] }) => point.data.meta?.links?.[point.pointNumber];
    element.on("plotly_click", (event) => linkOf(event) && location.assign(linkOf(event)));
    element.on("plotly_hover", (event) => element.classList.toggle("linked", !!linkOf(event)));
    element.on("plotly_unhover", () => element.classList.remove("linked"));
    // After a resize, a legend that now takes fewer lines would lie over the curves.
    element.on("plotly_relayout", (change) => change.autosize && Plotly.redraw(element));
    element.dataset.state = "drawn";
  }

  // A report has dozens: drawn in one go they would freeze the page. Those in sight come first.
  async function drawNew() {
    if (drawing || !nextChart()) return;
    drawing = true;
    try {
      await loadPlotly();
      for (let element; (element = nextChart()); ) {
        element.dataset.state = "drawing";
        await draw(element).catch(reportError);
        await new Promise((resume) => setTimeout(resume));
      }
    } finally {
      drawing = false;
    }
  }

  function nextChart() {
    const waiting = [...document.querySelectorAll(".chart:not([data-state])")];
    return waiting.find((chart) => chart.getBoundingClientRect().bottom > 0) ?? waiting[0];
  }

  const fit = (root) => root.querySelectorAll(".chart[data-state=drawn]").forEach((chart) => {
    if (chart.offsetWidth) Plotly.Plots.resize(chart);
  });

  document.addEventListener("DOMContentLoaded", drawNew);
  document.addEventListener("htmx:afterSettle", drawNew);
  document.addEventListener("htmx:beforeCleanupElement", ({ target }) => {
    if (target.dataset?.state === "drawn") Plotly.purge(target);
  });
  document.addEventListener("toggle", ({ target }) => fit(target), true);
  window.addEventListener("beforeprint", () => fit(document));
})();
