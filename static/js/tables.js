// Aligns each column of figures on the decimal point, while a figure stays one piece of text.
// A table of analytes has cells that span rows, and mixes units in a column. It stays aligned to the right.
function alignFigures() {
  for (const table of document.querySelectorAll("table:has(td.num):not(:has(tbody [rowspan]))")) {
    const columns = Map.groupBy(table.querySelectorAll("td.num"), (cell) => cell.cellIndex);
    for (const cells of columns.values()) {
      const tails = cells.map((cell) => cell.textContent.trim().replace(/^[<>≤≥±−√+]?\s?(\d+(\u00a0\d{3})*|∞|—)/, ""));
      const longest = tails.filter((tail) => /^[.\u00a0]/.test(tail)).reduce((a, b) => (b.length > a.length ? b : a), "");
      cells.forEach((cell, i) => (cell.dataset.pad = longest.slice(tails[i].length)));
    }
  }
}

alignFigures();
document.addEventListener("htmx:after:swap", alignFigures);

// A table that is a little too wide is set smaller, since a figure that is cut off can pass for a whole one.
function tighten(box) {
  box.classList.remove("tight");
  box.classList.toggle("tight", box.scrollWidth > box.clientWidth);
}

// What scrolls must be within the keyboard's reach (WCAG 2.1.1), and what fits needs no stop of its own.
function reachScrollers() {
  document.querySelectorAll(".scroll:has(> table)").forEach(tighten);
  for (const box of document.querySelectorAll(".scroll, .equation, .data-changes")) {
    if (box.scrollWidth > box.clientWidth || box.scrollHeight > box.clientHeight) box.tabIndex = 0;
    else box.removeAttribute("tabindex");
  }
}

new ResizeObserver(() => requestAnimationFrame(reachScrollers)).observe(document.body);
document.fonts.ready.then(reachScrollers);
document.addEventListener("htmx:after:swap", reachScrollers);
