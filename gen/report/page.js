"use strict";
// The page is complete without this script, which adds filters, stepping and the view of a row.
// Names reach the document only as text nodes.
const data = JSON.parse(document.getElementById("data").textContent);
const cards = [...document.querySelectorAll(".finding")];

function element(tag, className, ...children) {
  const e = document.createElement(tag);
  e.className = className;
  e.append(...children);
  return e;
}

// A clause matches by whole numbers: "6.9.1" finds "03.60 6.9.1.2.2" but not "03.60 6.9.10".
function cites(clause, wanted) {
  return [" ", "."].some((end) => ` ${clause.toLowerCase()} `.includes(" " + wanted + end));
}

const filters = document.getElementById("filters");
function filter() {
  const { clause, edition, kind } = Object.fromEntries(new FormData(filters));
  const wanted = clause.trim().toLowerCase().replace(/\.$/, "");
  cards.forEach((card, i) => {
    const f = data.findings[i];
    card.hidden = Boolean(
      (kind && f.kind !== kind) ||
      (edition && f.editions && !f.editions.includes(edition)) ||
      (wanted && !f.clauses?.some((c) => cites(c, wanted))));
  });
  const shown = cards.filter((card) => !card.hidden).length;
  document.getElementById("shown").value = shown < cards.length ? `${shown} of ${cards.length} shown` : "Ranked by harm and by how little each takes. Open a finding for its trace.";
}
filters.addEventListener("input", filter);
filters.addEventListener("submit", (e) => e.preventDefault());

// showRow opens a row beside its diagram, and marks there the other rows of the path.
const dialog = document.getElementById("row");
function showRow(index, path) {
  const row = data.rows[index];
  dialog.querySelector("h2").textContent = row.id;
  dialog.querySelector("h2 + p").textContent = row.text;
  dialog.querySelector("dl").replaceChildren(...row.parts.flatMap((p) =>
    [element("dt", "", p.name), element("dd", "", p.value.replaceAll("; ", ";\n"))]));
  const diagram = dialog.querySelector(".diagram");
  diagram.replaceChildren(document.querySelectorAll(".drawing")[row.diagram].content.cloneNode(true));
  const mark = (r, className) => diagram.querySelectorAll("." + r.class).forEach((e) => {
    e.classList.add(className);
    // A label has a class and a backing for each of its rows, in the same order, after the class "node".
    e.querySelectorAll("[fill-opacity]")[[...e.classList].indexOf(r.class) - 1]?.classList.add(className + "-row");
  });
  path.map((i) => data.rows[i]).filter((r) => r?.diagram === row.diagram).forEach((r) => mark(r, "taken"));
  mark(row, "current");
  dialog.showModal();
  diagram.querySelector(".current-row")?.scrollIntoView({ block: "center" });
}
dialog.addEventListener("click", (e) => e.target === dialog && dialog.close());

function stepItem(step, run) {
  const row = data.rows[step.row], said = step.text ?? `${step.node} ${row.text}`;
  const item = element("li", "", row ? element("button", "row", said) : said, " ", element("small", "", step.source ?? ""));
  if (row) {
    const path = run.events.flatMap((e) => e.steps ?? []).filter((s) => s.node === step.node).map((s) => s.row);
    item.firstChild.title = "Show the row and its diagram";
    item.firstChild.addEventListener("click", () => showRow(step.row, path));
  }
  return item;
}

function slotChip(slot, before, now, ended) {
  const changed = before !== now;
  const chip = element("span", `slot ${slot.kind}${changed ? " changed" : ""}`);
  if (slot.kind === "timer") {
    chip.append(`${slot.name} ${now === "running" ? "running" : "ended"}`);
  } else {
    chip.append(slot.kind === "var" ? slot.name + "=" : "", ...(changed ? [element("del", "", before), " → "] : []), now);
  }
  const decisive = Boolean(ended && slot.decisive);
  chip.classList.toggle("decisive", decisive);
  chip.hidden = now === slot.rest && !changed && !decisive;
  return chip;
}

// valuesAfter applies the first events of a run to its slots.
function valuesAfter(run, count) {
  return Object.assign(run.slots.map((s) => s.value), ...run.events.slice(0, count).map((e) => e.updates));
}

// pinHeads keeps the nodes' names in sight above a long chart.
function pinHeads(chart) {
  const height = 36, pinned = chart.cloneNode(false);
  pinned.setAttribute("viewBox", `0 0 ${chart.viewBox.baseVal.width} ${height}`);
  pinned.setAttribute("height", height);
  pinned.setAttribute("aria-hidden", true);
  pinned.classList.add("pinned");
  pinned.append(chart.querySelector(".heads"));
  chart.before(pinned);
}

function addStepper(card, run) {
  const panel = document.getElementById("stepper").content.firstElementChild.cloneNode(true);
  const stage = card.querySelector(".run");
  const bands = [...stage.querySelectorAll(".event")];
  stage.append(panel);
  pinHeads(stage.querySelector("svg"));
  // A stop counts the events that have happened. The last is the end of the run, whatever is left out.
  const stops = [...new Set([0, ...run.events.flatMap((e, i) => (e.headline ? [i + 1] : [])), run.events.length])];
  let at = 0;

  function go(to) {
    at = Math.max(0, Math.min(to, stops.length - 1));
    const event = run.events[stops[at] - 1];
    const ended = at === stops.length - 1, now = valuesAfter(run, stops[at]);
    const before = event?.headline ? valuesAfter(run, stops[at] - 1) : now;
    panel.querySelector("h3").textContent = !event ? "At the start. Step with the buttons or the arrow keys, or click an event. A step then leads to its row and diagram."
      : event.headline ? `${event.number}. ${event.headline}` : "In the end";
    panel.querySelector(".steps").replaceChildren(...(event?.steps ?? []).map((s) => stepItem(s, run)));
    // The nodes that change come first, so that they are in sight.
    const nodes = new Set([...run.slots.filter((s, i) => before[i] !== now[i]), ...run.slots].map((s) => s.node));
    panel.querySelector(".nodes").replaceChildren(...[...nodes].map((node) =>
      element("div", "node", element("b", "", node), ...run.slots.flatMap((s, i) => (s.node === node ? [slotChip(s, before[i], now[i], ended)] : [])))));
    bands.forEach((band) => band.classList.toggle("current", band.dataset.label === String(event?.number)));
    panel.querySelector(".note").hidden = !ended || !run.slots.some((s) => s.decisive);
    (ended ? bands.at(-1) : at ? stage.querySelector(".event.current") : null)?.scrollIntoView({ block: "nearest" });
  }

  const moves = { first: () => 0, back: () => at - 1, next: () => at + 1, last: () => Infinity };
  panel.querySelectorAll("[data-move]").forEach((b) => b.addEventListener("click", () => go(moves[b.dataset.move]())));
  stage.addEventListener("keydown", (e) => {
    const move = { Home: "first", ArrowLeft: "back", ArrowRight: "next", End: "last" }[e.key];
    if (move && !e.altKey && !e.metaKey) {
      e.preventDefault();
      panel.focus({ preventScroll: true });
      go(moves[move]());
    }
  });
  bands.filter((band) => band.dataset.label).forEach((band) => band.addEventListener("click", () => {
    go(stops.findIndex((count) => String(run.events[count - 1]?.number) === band.dataset.label));
    panel.focus({ preventScroll: true });
  }));
  go(0);
}

cards.forEach((card, i) => {
  const run = data.findings[i].run;
  card.querySelectorAll("[data-row]").forEach((b) => b.addEventListener("click", () => showRow(b.dataset.row, [])));
  if (run) card.addEventListener("toggle", () => addStepper(card, run), { once: true });
});

// A link to a finding or an appendix opens it.
function reveal() {
  const target = document.getElementById(location.hash.slice(1));
  if (target instanceof HTMLDetailsElement) {
    target.open = true;
    target.hidden = false;
    target.scrollIntoView();
  }
}
addEventListener("hashchange", reveal);
filter();
reveal();
