const box = /** @type {HTMLInputElement} */ (document.getElementById("search"));
const found = /** @type {HTMLElement} */ (document.getElementById("found"));
const rows = [...document.querySelectorAll("tr")].filter((row) => row.querySelector("td") || row.id);
const texts = rows.map((row) => [...row.cells].map((cell) => cell.textContent).join(" ").toLowerCase());
box.addEventListener("input", () => {
  const words = box.value.toLowerCase().split(/\s+/).filter(Boolean);
  rows.forEach((row, index) => {
    row.hidden = !words.every((word) => texts[index]?.includes(word));
  });
  found.textContent = words.length ? `Rows that match: ${rows.filter((row) => !row.hidden).length}` : "";
});
