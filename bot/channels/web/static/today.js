// Keeps Today up to date, and says so when it cannot.
"use strict";
(() => {
  const EVERY = 30000;
  const address = new URL("../console/refresh", document.currentScript.src);
  const $ = (selector, page = document) => page.querySelector(selector);
  const all = (selector) => [...$("#live").querySelectorAll(selector)];
  const token = (page) => $("footer [name=csrf]", page).value;
  const title = (page) => $("#freshness", page).dataset.title;
  let isAsking = false;
  let isSignedOut = false;

  function say(state) {
    for (const note of $("#freshness").children) note.hidden = note.dataset.state !== state;
    const warning = $(`#freshness [data-state="${state}"][data-title]`);
    document.title = warning ? warning.dataset.title : title(document);
  }

  const typed = () =>
    all("textarea, input:not([type=hidden])").filter(
      (field) => field.value !== field.defaultValue || field.checked !== field.defaultChecked,
    );

  // What a link or button does, by which it is found again in the new list.
  function purpose(control) {
    const fields = control.form ? [...new FormData(control.form)] : [];
    const about = fields.filter(([name]) => !["until", "shown", "form_key"].includes(name));
    const place = control.closest("tr");
    const target = control.form ? control.form.getAttribute("action") : control.getAttribute("href");
    return [place && place.id, control.tagName, control.name, target, about].join();
  }

  function replace(part, fresh) {
    const focus = part.contains(document.activeElement) && purpose(document.activeElement);
    part.replaceWith(fresh);
    if (!focus) return;
    const same = all("a, button, summary").find((each) => purpose(each) === focus);
    (same || $("#live")).focus({ preventScroll: true });
  }

  const isInUse = () => typed().length + all("textarea:focus, input:focus, details[open]").length > 0;

  function show(page, isHeld) {
    const part = isHeld ? "#alerts" : "#live";
    if (!$(part).isEqualNode($(part, page))) replace($(part), $(part, page));
    $("#updated").replaceWith($("#updated", page));
    $("#freshness").replaceWith($("#freshness", page));
    say(isHeld ? "held" : "");
  }

  // The screen may be unattended, or in a patient's hands: only a form that was typed in stays on it.
  function signOut() {
    isSignedOut = true;
    $("#live").replaceChildren(...new Set(typed().map((field) => field.form || field)));
    say("signed-out");
  }

  async function refresh() {
    if (isAsking || isSignedOut) return;
    isAsking = true;
    const isHeld = isInUse();
    address.search = $("#freshness").dataset.query;
    if (isHeld) address.searchParams.set("held", "true");
    const patience = new AbortController();
    const timer = setTimeout(() => patience.abort(), EVERY - 5000);
    try {
      const reply = await fetch(address, { redirect: "manual", signal: patience.signal });
      if (reply.type === "opaqueredirect") return signOut();
      if (!reply.ok) return say("stale");
      const page = new DOMParser().parseFromString(await reply.text(), "text/html");
      // There may have been another sign-in since, perhaps a colleague's.
      if (token(page) !== token(document)) signOut();
      else if (isHeld || !isInUse()) show(page, isHeld);
      else setTimeout(refresh); // typing began meanwhile, so the alerts are needed apart
    } catch (lost) {
      say("stale");
    } finally {
      clearTimeout(timer);
      isAsking = false;
    }
  }

  setInterval(refresh, EVERY);
  addEventListener("online", refresh);
  document.addEventListener("visibilitychange", () => document.hidden || refresh());
})();
