// The box in a table's heading ticks or clears all its rows.
document.addEventListener("change", ({ target }) => {
  if (!("tickAll" in target.dataset)) return;
  for (const box of target.closest("table").querySelectorAll("tbody [type=checkbox]")) box.checked = target.checked;
});

// A file that is chosen, or dropped anywhere on the box, is sent at once.
document.addEventListener("change", ({ target }) => {
  if (target.files?.length && target.closest("[data-drop]")) target.form.requestSubmit();
});
document.addEventListener("dragover", (event) => event.target.closest?.("[data-drop]") && event.preventDefault());
document.addEventListener("drop", (event) => {
  const form = event.target.closest?.("[data-drop]");
  if (!form || !event.dataTransfer.files.length) return;
  event.preventDefault();
  if (event.dataTransfer.files.length > 1) return void (form.querySelector("label").textContent = "Drop one file at a time");
  form.elements.file.files = event.dataTransfer.files;
  form.requestSubmit();
});

// Cells that are pasted from a spreadsheet fill the table from the chosen cell, downwards and to the right.
document.addEventListener("paste", (event) => {
  const grid = event.target.closest?.("[data-grid]");
  const text = event.clipboardData.getData("text").replace(/\r?\n$/, "");
  if (!grid || !/[\t\n]/.test(text)) return;
  event.preventDefault();
  const rows = [...grid.tBodies[0].rows];
  const cellsOf = (row) => [...row.querySelectorAll("input[type=text]")];
  const first = event.target.closest("tr");
  const column = cellsOf(first).indexOf(event.target);
  const lines = text.split(/\r?\n/).map((line) => line.split("\t").map((cell) => cell.trim()));
  const byName = new Map();
  for (const row of rows)
    for (const name of new Set([row.dataset.name, row.dataset.analyte].map((each) => each.toLowerCase())))
      byName.set(name, [...(byName.get(name) ?? []), row]);
  const areNamed = lines.some((line) => line.length > 1 && byName.has(line[0].toLowerCase()));
  const missed = [];
  lines.forEach((line, number) => {
    const targets = areNamed ? byName.get(line[0].toLowerCase()) : rows.slice(rows.indexOf(first) + number).slice(0, 1);
    if (!targets?.length) return missed.push(line[0]);
    for (const row of targets)
      cellsOf(row).slice(column).forEach((cell, i) => (cell.value = line[i + areNamed] ?? cell.value));
  });
  const left = missed.length ? ` These found no row, and are not used: ${missed.slice(0, 20).join(", ")}.` : "";
  document.querySelector("[data-pasted]").textContent = `Pasted ${lines.length - missed.length} rows.${left}`;
});

document.addEventListener("job-ended", () => document.querySelector("[data-reload-when-ended]") && location.reload());
