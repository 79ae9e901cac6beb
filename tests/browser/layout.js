// What a reader would stumble on in the open page, as a list of sentences.
() => {
  const faults = new Set();
  const width = document.documentElement.clientWidth;
  const shown = (element) =>
    element.checkVisibility({ visibilityProperty: true }) && !element.closest(".visually-hidden, .visually-hidden-focusable");
  const all = (selector) => [...document.querySelectorAll(selector)].filter(shown);
  const quoted = (element) => (element.textContent.trim() || element.outerHTML).replace(/\s+/g, " ").slice(0, 60);

  // The number of lines on which a stretch of a text node is set.
  function lines(node, from, to) {
    const range = document.createRange();
    range.setStart(node, from);
    range.setEnd(node, to);
    const boxes = [...range.getClientRects()].filter((box) => box.width > 1);
    return new Set(boxes.map((box) => Math.round(box.top))).size;
  }

  function scrollsInside(element) {
    for (let above = element.parentElement; above !== document.body; above = above.parentElement) {
      if (getComputedStyle(above).overflowX !== "visible") return true;
    }
    return false;
  }

  if (document.documentElement.scrollWidth > width) {
    const beyond = all("body *").filter((one) => one.getBoundingClientRect().right > width + 0.5 && !scrollsInside(one));
    faults.add(`overflow: ${beyond.length ? quoted(beyond.at(-1)) : "the page"}`);
  }

  const [lastLink] = all(".side-bar .nav-link").slice(-1);
  if (lastLink?.getBoundingClientRect().bottom > innerHeight) faults.add(`below the window: ${quoted(lastLink)}`);

  const AMOUNT = /\d+(?:[.,\u00a0\u202f]\d+| \d{3}\b)*(?:\s?(?:%|€|\$|£|(?:h|min|j|d|km|EUR|USD|DZD)(?![\p{L}’'-])))?/gu;
  const texts = document.createTreeWalker(document.querySelector("main") ?? document.body, NodeFilter.SHOW_TEXT);
  for (let node; (node = texts.nextNode()); ) {
    const holder = node.parentElement;
    if (!node.data.trim() || holder.closest("svg, textarea, select, pre, code") || !shown(holder)) continue;
    const taken = lines(node, 0, node.length);
    if (taken < 2) continue;
    const words = node.data.trim().split(/[ \n]+/).length;
    const column = holder.closest("td, p, li, div, body").clientWidth;
    if (!holder.closest("thead") && taken >= 4 && words < 2 * taken && column < 130) faults.add(`squeezed: ${quoted(holder)}`);
    for (const { 0: amount, index } of node.data.matchAll(AMOUNT)) {
      if (lines(node, index, index + amount.length) > 1) faults.add(`broken amount: ${amount} in ${quoted(holder)}`);
    }
    for (const { 0: word, index } of node.data.matchAll(/(?<![\p{L}\d])\p{L}{2,16}(?![\p{L}\d])/gu)) {
      if (holder.closest("td, th") && lines(node, index, index + word.length) > 1) faults.add(`broken word: ${word}`);
    }
  }

  for (const element of all(".key-value, .btn")) {
    if (element.scrollWidth > element.clientWidth + 1) faults.add(`cut off: ${quoted(element)}`);
  }

  const [figures] = all("main :is(.figures, .readings, .chart-card, table)");
  const above = (one) => figures && one.getBoundingClientRect().top < figures.getBoundingClientRect().top;
  const warnings = all("main :is(.finding-warning, .alert-warning)").filter(above);
  if (warnings.length > 1) faults.add(`${warnings.length} warnings above the figures: ${quoted(warnings[1])}`);

  for (const row of all(".figures")) {
    const values = [...row.querySelectorAll(".key-value")].map((value) => value.textContent.trim());
    if (values.filter((value) => value === "—").length > 1) faults.add(`dashes for figures: ${quoted(row)}`);
  }

  for (const chart of all(".chart[data-state=drawn]")) {
    const frame = chart.getBoundingClientRect();
    const plot = chart.querySelector(".nsewdrag")?.getBoundingClientRect();
    const title = chart.getAttribute("aria-label");
    if (plot && (plot.width < 0.4 * frame.width || plot.height < 0.35 * frame.height)) faults.add(`small plot: ${title}`);
    for (const text of chart.querySelectorAll(".xtitle, .ytitle, .legendtext, .annotation-text")) {
      const box = text.getBoundingClientRect();
      const sideways = box.left < frame.left - 2 || box.right > frame.right + 2;
      if (sideways || box.top < frame.top - 2) faults.add(`cut off: ${quoted(text)} in ${title}`);
    }
  }
  return [...faults];
}
