"use strict";

// Draws each .chart from the JSON that follows it. plotly.js is loaded only by pages that need it;
// a report file has it inline.
(() => {
  const sources = document.currentScript.dataset;
  const language = document.documentElement.lang;
  const phone = matchMedia("screen and (width < 576px)");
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

  // Ranked bars lie on their side, where each has room for its name. A Pareto's line is left out:
  // its scale, above the bars, would be read as theirs.
  function laySideways(data, layout, names) {
    const line = data.findIndex((trace) => trace.yaxis === "y2");
    if (line >= 0) data.splice(line, 1);
    for (const trace of data) {
      [trace.x, trace.y] = [trace.y, trace.x];
      if (trace.type === "bar") trace.orientation = "h";
    }
    layout.shapes = layout.shapes?.map(({ x0, x1, xref, y0, y1, yref, ...look }) => (
      { ...look, x0: y0, x1: y1, xref: yref, y0: x0, y1: x1, yref: xref }
    ));
    const { xaxis: ranks, yaxis: values } = layout;
    layout.xaxis = values;
    layout.yaxis = { ...ranks, ticktext: names, range: [names.length - 0.5, -0.5] };
    delete layout.yaxis2;
    layout.height = 90 + 30 * names.length;
  }

  function fitToPhone(data, layout) {
    layout.font = { ...layout.font, size: 11 };
    if (layout.meta?.narrow) { // bars that lie on their side at any width
      layout.yaxis.ticktext = layout.meta.narrow;
      layout.height += 6 * layout.meta.narrow.length;
    }
    layout.dragmode = false; // a finger on the chart scrolls the page
    const named = data.filter((trace) => trace.name && trace.showlegend !== false).length;
    if (layout.showlegend !== false && named > 1) layout.height += 16 * Math.min(named, 10);
    for (const axis of [layout.xaxis, layout.yaxis].filter(Boolean)) {
      const title = axis.title?.text;
      if (title?.length > 36) axis.title.text = title.replace(/^(.{20,36}) /, "$1<br>");
      // 40M for 40 000 000
      if (data.some((trace) => trace.type === "bar")) Object.assign(axis, { exponentformat: "SI", minexponent: 4 });
    }
  }

  async function draw(element) {
    const { data, layout } = JSON.parse(element.nextElementSibling.textContent);
    const onPhone = phone.matches;
    const names = layout.meta?.sideways?.[onPhone ? "narrow" : "wide"];
    if (names) laySideways(data, layout, names);
    if (onPhone) fitToPhone(data, layout);
    element.style.minHeight = `${layout.height}px`;
    await Plotly.newPlot(element, data, layout, {
      locale: language,
      responsive: true,
      displaylogo: false,
      displayModeBar: onPhone ? false : "hover",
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
  phone.addEventListener("change", () => {
    for (const chart of document.querySelectorAll(".chart[data-state=drawn]")) {
      Plotly.purge(chart);
      delete chart.dataset.state;
    }
    drawNew();
  });
  window.addEventListener("beforeprint", () => fit(document));
})();
