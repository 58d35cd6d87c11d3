// Every page works without this. It adds printing and copying, and guards what is typed.
"use strict";
(() => {
  const $ = (selector) => document.querySelector(selector);

  // A page that Back brings out of the browser's memory may be stale, or no longer theirs to see.
  addEventListener("pageshow", (event) => event.persisted && location.reload());

  // What is typed in one form outlives another form's button, and no longer than the next page.
  function keepTyping() {
    const fields = [...document.querySelectorAll("input, select, textarea")].filter(
      (each) => each.form && !["hidden", "password", "file"].includes(each.type),
    );
    const part = (field) => (/checkbox|radio/.test(field.type) ? "checked" : "value");
    // A form's address names its patient, so nothing can turn up under another.
    const key = (field) =>
      [field.form.getAttribute("action"), field.name, part(field) === "checked" && field.value].join();
    const served = new Map(fields.map((field) => [field, field[part(field)]]));
    for (const field of fields) if (key(field) in carried) field[part(field)] = carried[key(field)];
    // A note is unsaved even if the page came with it, as it does after acknowledging.
    const isDraft = (f) => f[part(f)] !== served.get(f) || (f.name === "note" && f.type === "textarea" && f.value);
    let isSent = false;
    addEventListener("submit", (event) => {
      isSent = true;
      const typed = fields.filter((f) => f.form !== event.target && isDraft(f));
      if (!typed.length || event.target.matches("[action$='sign-out']")) return;
      sessionStorage.typed = JSON.stringify(Object.fromEntries(typed.map((f) => [key(f), f[part(f)]])));
    });
    addEventListener("beforeunload", (event) => {
      const isUnsent = (each) => each.value.trim() && (each.name !== "steps" || each.value !== each.defaultValue);
      if (!isSent && [...document.querySelectorAll("textarea")].some(isUnsent)) event.preventDefault();
    });
  }
  let carried = {};
  try {
    carried = JSON.parse(sessionStorage.typed || "{}");
    sessionStorage.removeItem("typed");
  } catch (refused) {
    // A browser may forbid storage.
  }

  const printer = $("[data-print]");
  if (printer) {
    printer.hidden = false;
    printer.onclick = () => print();
  }
  const copier = $("[data-copied]");
  if (copier && navigator.clipboard) {
    copier.hidden = false;
    copier.onclick = async () => {
      await navigator.clipboard.writeText($(".to-copy").innerText);
      copier.textContent = copier.dataset.copied;
    };
  }
  const chooser = $("[data-most]");
  if (chooser) {
    chooser.onchange = () => {
      const isTooLarge = [...chooser.files].some((file) => file.size > chooser.dataset.most);
      chooser.setCustomValidity(isTooLarge ? chooser.dataset.tooLarge : "");
      chooser.reportValidity();
    };
  }
  let sentAt = 0; // a double click would use up a link, or make two invitations
  addEventListener("submit", (event) => {
    if (Date.now() - sentAt < 600) event.preventDefault();
    else sentAt = Date.now();
  });
  if ($(".console")) keepTyping();
})();
