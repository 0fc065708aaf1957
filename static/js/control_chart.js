// A control chart is one stop for the Tab key. The arrow keys move between its points, and a line says what each is.
for (const chart of document.querySelectorAll("[data-control-chart]")) {
  const points = [...chart.querySelectorAll("a")];
  const caption = chart.parentElement.querySelector("[data-chart-point]");
  const describe = (event) => {
    const point = event.target.closest("a");
    if (point) caption.textContent = point.getAttribute("aria-label");
  };
  for (const point of points) point.addEventListener("focus", describe);
  chart.addEventListener("pointerover", describe);
  chart.addEventListener("keydown", (event) => {
    const at = points.indexOf(event.target);
    const next = points[{ ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: points.length - 1 }[event.key]];
    if (at < 0 || !next) return;
    event.preventDefault();
    points[at].setAttribute("tabindex", "-1");
    next.setAttribute("tabindex", "0");
    next.focus();
  });
}
