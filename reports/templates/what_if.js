// Moves criteria's weights and ranks again, as reports/hierarchy.py does. Users' words stay text.
"use strict";
document.querySelectorAll("[data-what-if]").forEach((root) => {
  const { points, tree } = JSON.parse(root.dataset.whatIf);
  const find = (selector) => root.querySelector(selector);
  const figure = new Intl.NumberFormat(document.documentElement.lang, {
    style: "decimal", minimumFractionDigits: 1, maximumFractionDigits: 1,
  });
  const percent = (share) => root.dataset.percent.replace("#", figure.format(100 * share));
  const sum = (numbers) => numbers.reduce((total, each) => total + each, 0);
  const copy = (name) => find(`template.${name}`).content.firstElementChild.cloneNode(true);
  const everything = [];

  function addSliders(siblings, level) {
    for (const branch of siblings) {
      branch.panel = branch.weight;
      everything.push(branch);
      if (!branch.parts.length) continue;
      const row = copy("slider");
      row.style.paddingLeft = `${level}rem`;
      row.querySelector(".name").textContent = branch.name;
      branch.row = row;
      row.querySelector("input").addEventListener("input", (event) => {
        move(siblings, branch, event.target.valueAsNumber / 100);
        show(branch);
      });
      find(".sliders").append(row);
      addSliders(branch.parts, level + 1);
    }
  }

  function move(siblings, moved, weight) {
    const others = siblings.filter((each) => each !== moved);
    const by = sum(others.map((each) => each.weight)) > 1e-9 ? "weight" : "panel";
    const rest = sum(others.map((each) => each[by]));
    for (const each of others) each.weight = (each[by] / rest) * (1 - weight);
    moved.weight = weight;
  }

  function ranking() {
    const totals = new Map();
    (function add(siblings, reach) {
      for (const { name, weight, gain, parts } of siblings) {
        if (parts.length) add(parts, reach * weight);
        else totals.set(name, (totals.get(name) || 0) + reach * weight * gain);
      }
    })(tree, 1);
    const whole = points ? 1 : sum([...totals.values()]);
    return [...totals].map(([name, total]) => [name, total / whole]).sort((a, b) => b[1] - a[1]);
  }

  function show(held) {
    for (const branch of everything.filter((each) => each.row)) {
      const input = branch.row.querySelector("input");
      if (branch !== held) input.value = 100 * branch.weight;
      input.setAttribute("aria-valuetext", percent(branch.weight));
      branch.row.querySelector(".figure").textContent = percent(branch.weight);
    }
    const ranked = ranking();
    const rows = ranked.slice(0, Number(root.dataset.rows)).map(([name, value]) => {
      const row = copy("row");
      row.querySelector(".place").textContent = 1 + ranked.filter((each) => each[1] > value + 1e-9).length;
      row.querySelector(".name").append(name);
      row.querySelector(".bar").style.width = `${(100 * value) / (ranked[0][1] || 1)}%`;
      row.querySelector(".figure").textContent = points ? figure.format(value) : percent(value);
      return row;
    });
    find(".ranking").replaceChildren(...rows);
    root.classList.toggle("moved", everything.some((each) => Math.abs(each.weight - each.panel) > 1e-9));
  }

  addSliders(tree, 0);
  find("button").addEventListener("click", () => {
    for (const branch of everything) branch.weight = branch.panel;
    show();
  });
  show();
  root.hidden = false;
});
