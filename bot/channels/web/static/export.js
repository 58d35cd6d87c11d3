// Shows how far an export is. Without this the form still gives the file, after a silent wait.
"use strict";
(() => {
  const status = document.querySelector("#export-status");
  const form = status.closest("form");
  const [bar, words] = status.children;
  const button = form.querySelector("button");

  // The reply is lines of JSON, the last of which gives the file's name and size; then the file.
  async function receive(reader) {
    let rest = new Uint8Array();
    for (;;) {
      const end = rest.indexOf(10);
      if (end < 0) {
        const { value, done } = await reader.read();
        if (done) throw new Error("cut short");
        const joined = new Uint8Array(rest.length + value.length);
        joined.set(rest);
        joined.set(value, rest.length);
        rest = joined;
        continue;
      }
      const line = JSON.parse(new TextDecoder().decode(rest.subarray(0, end)));
      rest = rest.subarray(end + 1);
      if (line.refusal) return [line];
      if (line.filename) return [line, await gather(reader, rest, line.type)];
      words.textContent = line.words;
      if (line.total) bar.value = line.done / line.total;
    }
  }

  async function gather(reader, first, type) {
    const parts = [new Blob([first])];
    for (let next; !(next = await reader.read()).done; ) parts.push(new Blob([next.value]));
    return new Blob(parts, { type });
  }

  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    const body = new URLSearchParams(new FormData(form));
    button.disabled = true;
    bar.hidden = false;
    bar.removeAttribute("value");
    words.textContent = status.dataset.begun;
    try {
      const type = status.dataset.type;
      const reply = await fetch(form.action, { method: "POST", body, headers: { Accept: type } });
      if (reply.status >= 500) throw new Error("not served");
      if (reply.headers.get("Content-Type") !== type) return form.submit(); // its page says why
      const [about, file] = await receive(reply.body.getReader());
      if (about.refusal) return void (words.textContent = about.refusal);
      if (file.size !== about.size) throw new Error("cut short");
      const link = document.createElement("a");
      link.href = URL.createObjectURL(file);
      link.download = about.filename;
      link.click();
      setTimeout(() => URL.revokeObjectURL(link.href), 600000);
      words.textContent = status.dataset.done;
    } catch (trouble) {
      words.textContent = status.dataset.failed;
    } finally {
      button.disabled = false;
      bar.hidden = true;
    }
  });
})();
