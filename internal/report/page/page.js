"use strict";
const cards = [...document.querySelectorAll("article")];
const filters = [...document.querySelectorAll("button[data-filter]")];
const search = document.getElementById("search");
const pressed = (button) => button.getAttribute("aria-pressed") === "true";

function applyFilters() {
  const chosen = filters.filter(pressed);
  const words = search.value.toLowerCase();
  for (const card of cards) {
    card.hidden = !chosen.every((b) => card.dataset[b.dataset.filter] === b.value) ||
      !card.textContent.toLowerCase().includes(words);
  }
  document.getElementById("shown").value = cards.filter((c) => !c.hidden).length + " of " + cards.length + " shown";
}

if (search) {
  for (const button of filters) {
    button.onclick = () => {
      const on = !pressed(button);
      for (const rival of filters.filter((b) => b.dataset.filter === button.dataset.filter)) {
        rival.setAttribute("aria-pressed", on && rival === button);
      }
      applyFilters();
    };
  }
  search.oninput = applyFilters;
  document.getElementById("controls").hidden = false;
  applyFilters();
}

const table = document.querySelector("#files tbody");
document.querySelectorAll("#files th button").forEach((button, column) => {
  const text = (row) => row.cells[column].textContent;
  const order = column === 0 ? (a, b) => text(a).localeCompare(text(b)) : (a, b) => text(b) - text(a);
  button.onclick = () => table.append(...[...table.rows].sort(order));
});
