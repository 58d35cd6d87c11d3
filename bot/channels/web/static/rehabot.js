// Every page works without this. It adds printing and copying, and guards what is typed.
"use strict";
(() => {
  const $ = (selector) => document.querySelector(selector);
  const script = document.currentScript.src;
  const clinician = $(".console") && $(".console").dataset.clinician;

  // A page that Back brings out of the browser's memory may be stale, or no longer theirs to see.
  addEventListener("pageshow", (event) => event.persisted && location.reload());

  // What is typed in one form outlives another form's button, and no longer than the console's next page.
  function keepTyping() {
    const fields = [...document.querySelectorAll("input, select, textarea")].filter(
      (each) => each.form && !["hidden", "password", "file"].includes(each.type),
    );
    const part = (field) => (/checkbox|radio/.test(field.type) ? "checked" : "value");
    // A form's address names its patient, so nothing can turn up under another.
    const key = (field) =>
      [field.form.getAttribute("action"), field.name, part(field) === "checked" && field.value].join();
    const served = new Map(fields.map((field) => [field, field[part(field)]]));
    const carried = takeCarried();
    for (const field of fields) if (key(field) in carried) field[part(field)] = carried[key(field)];
    // A note is unsaved even if the page came with it, as it does after acknowledging.
    const isDraft = (f) => f[part(f)] !== served.get(f) || (f.name === "note" && f.type === "textarea" && f.value);
    let isSent = false;
    addEventListener("submit", (event) => {
      isSent = true;
      const typed = fields.filter((f) => f.form !== event.target && isDraft(f));
      if (!typed.length || event.target.matches("[action$='sign-out']")) return;
      const values = Object.fromEntries(typed.map((f) => [key(f), f[part(f)]]));
      sessionStorage.typed = JSON.stringify({ clinician, values });
    });
    addEventListener("beforeunload", (event) => {
      const isUnsent = (each) => each.value.trim() && (each.name !== "steps" || each.value !== each.defaultValue);
      // The page for entering answers knows best which of them are saved.
      const isEdited = (f) => f.type === "text" && f.form && f.form.method === "post" && !f.closest(".question") && isDraft(f);
      const hasWords = [...document.querySelectorAll("textarea")].some(isUnsent) || fields.some(isEdited);
      if (!isSent && hasWords) event.preventDefault();
    });
  }

  // It waits while they sign in again, and is for no one else.
  function takeCarried() {
    try {
      const carried = JSON.parse(sessionStorage.typed || "{}");
      sessionStorage.removeItem("typed");
      return (carried.clinician === clinician && carried.values) || {};
    } catch (refused) {
      return {}; // a browser may forbid storage
    }
  }

  // Typing counts as use of the session. While the server cannot be reached, a form waits on its page.
  function watchConnection() {
    const USE_MS = 15000;
    const RETRY_MS = 3000;
    const address = new URL("../console/in-use", script);
    let toldAt = 0;
    let isCut = false;
    let held = null; // the form and the button that wait
    let isReleased = false;
    const note = $("#no-connection").content.firstElementChild;

    async function tell() {
      toldAt = Date.now();
      const body = new URLSearchParams({ csrf: $("footer [name=csrf]").value });
      const signal = AbortSignal.timeout && AbortSignal.timeout(8000);
      isCut = await fetch(address, { method: "POST", body, redirect: "manual", signal }).then(
        (reply) => reply.status >= 502,
        () => true,
      );
    }

    async function sendWhenConnected() {
      await tell();
      if (isCut) return setTimeout(sendWhenConnected, RETRY_MS);
      const [form, button] = held;
      held = null;
      note.remove();
      isReleased = true;
      form.requestSubmit(button);
      isReleased = false;
    }

    addEventListener("input", () => Date.now() - toldAt > USE_MS && tell());
    document.addEventListener("submit", (event) => {
      if (isReleased || event.target.method !== "post" || (navigator.onLine && !isCut && !held)) return;
      if (event.target.querySelector("#questions")) return; // which waits by itself
      event.preventDefault();
      event.stopPropagation();
      const isWaiting = Boolean(held);
      held = [event.target, event.submitter];
      (event.submitter || event.target).after(note);
      if (!isWaiting) sendWhenConnected();
    });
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
  if (clinician) {
    keepTyping();
    watchConnection();
  } else if (!location.pathname.match(/\/console\/(sign-in|code)$/)) {
    takeCarried();
  }
})();
