// Keeps what was typed: through the editor's updates, through failed requests, and against leaving the page.

document.addEventListener("input", ({ target }) => {
  if (target.form?.closest("[data-panel]")?.querySelector("[data-open]")) target.form.dataset.unsaved = "";
});

window.addEventListener("beforeunload", (event) => {
  if (document.querySelector("form[data-unsaved]")) event.preventDefault();
});

// A panel that is being filled in stays as it is while another one is saved or a job ends.
document.addEventListener("htmx:before:swap", ({ detail: { ctx, tasks } }) => {
  const refreshing = ctx.sourceElement.id === "editor";
  for (const form of document.querySelectorAll(refreshing ? "form[data-open]" : "form[data-unsaved]")) {
    const panel = form.closest("[data-panel]");
    if (panel.contains(ctx.sourceElement)) continue;
    for (const { fragment } of tasks) {
      const editor = fragment?.querySelector("#editor");
      // Its record was deleted meanwhile: the panel stays, so that what was typed can be copied.
      if (editor && "unsaved" in form.dataset && !fragment.querySelector(`#${panel.id}`))
        editor.append(Object.assign(document.createElement("div"), { id: panel.id }));
      fragment?.querySelector(`#${panel.id}`)?.setAttribute("hx-preserve", "");
    }
  }
});

// After a panel is saved, the keyboard goes on from its error, the next open panel, or its own button.
let lastPanel;
document.addEventListener("htmx:before:request", ({ detail: { ctx } }) => {
  if (ctx.target?.id === "editor") lastPanel = ctx.sourceElement.closest("[data-panel]")?.id;
});
document.addEventListener("htmx:after:swap", ({ detail: { ctx } }) => {
  if (ctx.target?.id !== "editor" || !lastPanel) return;
  const invalid = document.querySelector(`#${lastPanel} [aria-invalid="true"], #${lastPanel} [data-stale]`);
  const form = document.querySelector(`#${lastPanel} form[data-open]`);
  // A form that comes back from a save was refused. One that has only been opened holds nothing to lose.
  if (form && ctx.request.method === "POST") form.dataset.unsaved = "";
  if (invalid) invalid.focus();
  else if (document.activeElement === document.body) document.getElementById(lastPanel.replace("panel", "open"))?.focus();
  else document.activeElement.closest("form[data-open]")?.scrollIntoView({ block: "nearest" });
});

// Signing in again, in another tab, changes the token that this page was made with.
document.addEventListener("htmx:config:request", ({ detail: { ctx } }) => {
  const token = document.cookie.match(/(?:^|; )labmu-csrf=(\w+)/)?.[1];
  if (token && ctx.request.body?.has?.("csrfmiddlewaretoken")) ctx.request.body.set("csrfmiddlewaretoken", token);
});

function showFailure(cause) {
  const banner = document.getElementById("request-failed");
  const shown = banner.querySelector(`[data-cause="${cause}"]`) ?? banner.lastElementChild;
  for (const text of banner.children) text.hidden = text !== shown;
  banner.hidden = false;
}
document.addEventListener("htmx:response:error", ({ detail: { ctx } }) => showFailure(ctx.response.status));
document.addEventListener("htmx:error", ({ detail }) => detail.error?.name === "AbortError" || showFailure("other"));
document.addEventListener("htmx:before:response", () => (document.getElementById("request-failed").hidden = true));

document.addEventListener("click", ({ target }) => {
  for (const menu of document.querySelectorAll(".menu[open]")) if (!menu.contains(target)) menu.open = false;
  const button = target.closest("[data-add-row]");
  if (!button) return;
  const total = button.form.elements[`${button.dataset.addRow}-TOTAL_FORMS`];
  const template = button.previousElementSibling;
  template.insertAdjacentHTML("beforebegin", template.innerHTML.replaceAll("__prefix__", total.value++));
  template.previousElementSibling.querySelector("select, input:not([type=hidden])").focus();
});

document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") for (const menu of document.querySelectorAll(".menu[open]")) menu.open = false;
  // A one-line box that may hold longer text saves on Enter, as its neighbours do.
  if (event.key === "Enter" && event.target.matches("textarea[rows='1']") && !event.shiftKey) {
    event.preventDefault();
    event.target.form.requestSubmit();
  }
});

// Pressing a button also leaves the field before it. The preview that this renews must not replace the button.
let pressedIn;
document.addEventListener("pointerdown", ({ target }) => (pressedIn = target.closest("button")?.form));
for (const type of ["pointerup", "pointercancel"])
  document.addEventListener(type, () => setTimeout(() => (pressedIn = null)));
for (const type of ["htmx:before:request", "htmx:before:swap"])
  document.addEventListener(type, (event) => {
    const source = event.detail.ctx.sourceElement;
    if (pressedIn?.contains(source) && source.getAttribute("hx-trigger") === "change") event.preventDefault();
  });
