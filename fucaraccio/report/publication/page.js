"use strict";
// Draws any area as page.py and svg.py draw the first. Names reach the page only through `esc`.
const D = JSON.parse(document.getElementById("data").textContent), W = D.words;
const $ = (id) => document.getElementById(id);
const esc = (text) => String(text).replace(/[&<>"']/g, (c) => `&#${c.charCodeAt(0)};`);
const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
const range = (count) => Array.from({ length: count }, (_, i) => i);
const WIDTH = 440, HEIGHT = 270, BAND = "#cfe3f0", FEMALE = 0, MALE = 1, PAGE = 20, LONG = 40, MOST_PRINTED = 400;
const state = { area: 0, year: D.year, column: 0, descending: true, rows: PAGE, kind: -1 };

function number(value, decimals = 0) {
  if (value == null) return "";
  const [whole, rest] = (+value.toFixed(decimals) + 0).toFixed(decimals).split(".");
  return whole.replace(/\B(?=(\d{3})+$)/g, "\u00a0") + (rest ? "." + rest : "");
}

// Charts

const label = (x, y, text, anchor = "middle") => `<text x="${x}" y="${y}" text-anchor="${anchor}">${esc(text)}</text>`;
const rule = (x1, y1, x2, y2) => `<line x1="${x1}" y1="${y1}" x2="${x2}" y2="${y2}"/>`;
const middle = (time) => time.split("-").reduce((sum, end, _, ends) => sum + end / ends.length, 0);
const chart = (title, marks, legend = "") =>
  `<figure><figcaption>${esc(title)}</figcaption><svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="${esc(title)}">${marks}</svg>${legend}</figure>`;

function ticksOf(low, high) {
  const least = Math.abs(high) * 0.04 || 1;
  if (high - low < least) [low, high] = [low ? (low + high - least) / 2 : 0, (low + high + least) / 2];
  const power = 10 ** Math.floor(Math.log10((high - low) / 4));
  const step = power * [1, 2, 5, 10].find((factor) => (high - low) / (power * factor) <= 5);
  const first = Math.floor(low / step), last = Math.max(Math.ceil(high / step), first + 1);
  return [range(last - first + 1).map((n) => step * (first + n)), Math.max(0, -Math.floor(Math.log10(step) + 1e-9))];
}

function lines(title, series) {
  const values = series.flatMap((each) => [...each.values, ...each.band.flat()]);
  const [ticks, decimals] = ticksOf(Math.min(...values), Math.max(...values));
  const labels = ticks.map((tick) => number(tick, decimals)), left = 12 + 7 * Math.max(...labels.map((each) => each.length));
  const ends = series.flatMap((each) => each.times.flatMap((time) => time.split("-").map(Number)));
  const first = Math.min(...ends), last = Math.max(...ends, first + 1);
  const x = (year) => left + ((WIDTH - 20 - left) * (year - first)) / (last - first);
  const y = (value) => HEIGHT - 26 - ((HEIGHT - 38) * (value - ticks[0])) / (ticks.at(-1) - ticks[0]);
  const points = (times, each) => each.map((value, i) => [x(middle(times[i])), y(value)]);
  let marks = ticks.map((tick, i) => rule(left, y(tick), WIDTH - 20, y(tick)) + label(left - 6, y(tick) + 4, labels[i], "end")).join("");
  for (let year = first; year <= last; year += 5 * Math.ceil((last - first) / 31)) marks += label(x(year), HEIGHT - 6, year);
  const legend = series.map((each, n) => [D.colours[n % D.colours.length], each.label]);
  series.forEach((each, n) => {
    const path = points(each.times, each.values), [low, high] = each.band.map((end) => points(each.times, end));
    if (low) marks += `<polygon points="${[...low, ...high.reverse()].join(" ")}" fill="${legend[n][0]}" opacity=".2"/>`;
    marks += `<polyline points="${path.join(" ")}" stroke="${legend[n][0]}"/>`;
    marks += path.map(([cx, cy], i) =>
      `<circle cx="${cx}" cy="${cy}" r="2.5" fill="${legend[n][0]}"><title>${each.times[i]}: ${number(each.values[i], each.decimals)}</title></circle>`).join("");
  });
  const items = [...(series.length > 1 ? legend : []), ...(series.some((each) => each.band.length) ? [[BAND, W.interval]] : [])];
  return chart(title, marks, `<ul class="legend">${items.map(([colour, name]) => `<li><i style="background:${colour}"></i>${esc(name)}</li>`).join("")}</ul>`);
}

function people(run, at, cells = run.pyramid) {
  const ages = cells[state.area].length / run.years.length / 2;
  return [FEMALE, MALE].map((sex) => cells[state.area].slice((2 * at + sex) * ages, (2 * at + sex + 1) * ages));
}

function percents(sexes) {
  const total = sexes.flat().reduce((sum, each) => sum + each) || 1;
  return sexes.map((ages) => ages.map((each) => (100 * each) / total));
}

const nearest = (run) =>
  run.years.reduce((best, year, at) => (Math.abs(year - state.year) < Math.abs(run.years[best] - state.year) ? at : best), 0);

function pyramid(name, run) {
  const at = nearest(run), counts = people(run, at), now = percents(counts), earlier = percents(people(run, 0));
  const widest = Math.max(...D.runs.flatMap((each) => each.years.map((_, i) => Math.max(...percents(people(each, i)).flat()))));
  const [ticks, decimals] = ticksOf(0, widest), ages = D.pyramidAges, centre = WIDTH / 2, gap = 22, floor = HEIGHT - 24;
  const scale = (centre - gap - 18) / ticks.at(-1), band = (floor - 18) / ages.length;
  let marks = label(18, 12, W.men, "start") + label(WIDTH - 18, 12, W.women, "end");
  for (const [sex, side] of [[MALE, -1], [FEMALE, 1]]) {
    const x = (share) => centre + side * (gap + share * scale);
    for (const tick of ticks) marks += rule(x(tick), 18, x(tick), floor) + label(x(tick), HEIGHT - 8, number(tick, decimals) + "%");
    marks += now[sex].map((share, row) =>
      `<rect x="${Math.min(x(0), x(share))}" y="${floor - (row + 1) * band}" width="${share * scale}" height="${band - 1}" ` +
      `fill="${D.colours[+(side > 0)]}" opacity=".75"><title>${ages[row]}: ${number(counts[sex][row])}</title></rect>`).join("");
    const steps = earlier[sex].flatMap((share, row) => [0, 1].map((end) => [x(share), floor - (row + end) * band]));
    marks += `<polyline class="outline" points="${steps.join(" ")}"/>`;
  }
  for (let row = 0; row < ages.length; row += 2) marks += label(centre, floor - row * band - 2, ages[row]);
  return chart(`${name} ${run.years[at]} (${W.outline}: ${run.years[0]})`.trim(), marks);
}

// Tables. Their cells are markup already.

const column = (text) => `<th scope="col">${esc(text)}</th>`;
const table = (title, heads, rows) =>
  `<figure class="${heads.length > 4 ? "wide" : ""} ${rows.length > LONG ? "long" : ""}"><figcaption>${esc(title)}</figcaption><div class="scroll" tabindex="0" role="group" aria-label="${esc(title)}">` +
  `<table><thead><tr>${heads.join("")}</tr></thead><tbody>` +
  rows.map(([stub, ...cells]) => `<tr><th scope="row">${stub}</th>${cells.map((cell) => `<td>${cell}</td>`).join("")}</tr>`).join("") +
  "</tbody></table></div></figure>";

function byAge(title) {
  const alone = D.runs.length === 1;
  const shown = [...(alone ? [[D.runs[0], 0]] : []), ...D.runs.map((run) => [run, nearest(run)])];
  const columns = shown.flatMap(([run, at]) => [[MALE, W.men], [FEMALE, W.women]].map(([sex, word]) =>
    [`${alone ? "" : run.name} ${word} ${run.years[at]}`.trim(), people(run, at, run.byAge || run.pyramid)[sex]]));
  return table(title, [W.age, ...columns.map(([head]) => head)].map(column),
    D.ages.map((age, row) => [age, ...columns.map(([, values]) => number(values[row]))]));
}

function sideBySide(title, columns) {
  const rows = new Map();
  for (const [run, key, label, time] of columns) {
    const [decimals, times, values] = D.runs[run].series[key];
    if (!rows.has(label)) rows.set(label, D.runs.map(() => ""));
    rows.get(label)[run] = number(values[state.area][times.indexOf(time)], decimals);
  }
  return table(title, [W.indicator, ...D.runs.map((run) => run.name)].map(column), [...rows].map(([label, cells]) => [esc(label), ...cells]));
}

function seriesOf([run, key, label]) {
  const all = D.runs[run].series, [decimals, times, values] = all[key];
  const known = (each) => each.filter((_, at) => values[state.area][at] != null);
  const band = ["_low", "_high"].filter((end) => all[key + end]).map((end) => known(all[key + end][2][state.area]));
  const isOpen = !band.flat().includes(null) && band[0]?.some((low, at) => low < band[1][at]);
  return { label, decimals, times: known(times), values: known(values[state.area]), band: isOpen ? band : [] };
}

function drawn([kind, title, columns]) {
  if (kind === "last") return sideBySide(title, columns);
  if (kind === "ages") return byAge(title);
  if (kind === "pyramid") return pyramid(title, D.runs[columns[0][0]]);
  const series = columns.map(seriesOf).filter((each) => each.values.length);
  if (!series.length) return "";
  if (kind === "lines") return lines(title, series);
  const times = [...new Set(series.flatMap((each) => each.times))].sort();
  return table(title, [times[0].includes("-") ? W.period : W.year, ...series.map((each) => each.label)].map(column),
    times.map((time) => [time, ...series.map((each) => number(each.values[each.times.indexOf(time)], each.decimals))]));
}

// People of any ages in any year. age_question.py packs them; here they are only unpacked and added up.

const filled = (text, ...values) => text.replace(/\{(\d)\}/g, (_, at) => values[at]);
const note = (text) => `<p class="note">${esc(text)}</p>`;
const unpackedBlocks = new Map();

function inflated(text) {
  const bytes = Uint8Array.from(atob(text), (each) => each.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")));
}

// By area, sex, year and age, in one list.
async function unpacked([small, large], years, openAge) {
  const codes = new Uint8Array(await inflated(small).arrayBuffer()), apart = (await inflated(large).json()).values();
  const people = Float64Array.from(codes, (code) => (code === 255 ? apart.next().value : code % 2 ? -(code + 1) / 2 : code / 2));
  const ages = openAge + 1;
  for (let at = 0; at < people.length; at++) {
    const age = at % ages, year = Math.floor(at / ages) % years.length, gap = years[year] - years[year - 1];
    if (year) people[at] += people[at - ages - (age < gap || age === openAge ? 0 : gap)];
  }
  return people;
}

// By run, a map from each year to [men, women, both] aged `from` to `to`; null is "and over".
async function peopleAged(area, from, to) {
  const { blocks, openAges } = D.singleAges, block = blocks.find(([areas]) => areas.includes(area));
  if (!block) return D.runs.map(() => new Map());
  const [areas, years, packed] = block;
  if (!unpackedBlocks.has(block)) unpackedBlocks.set(block, Promise.all(packed.map((each, run) => unpacked(each, years[run], openAges[run]))));
  return (await unpackedBlocks.get(block)).map((people, run) => new Map(years[run].map((year, at) => {
    const [men, women] = [MALE, FEMALE].map((sex) => {
      const start = ((2 * areas.indexOf(area) + sex) * years[run].length + at) * (openAges[run] + 1);
      return people.subarray(start + from, start + (to ?? openAges[run]) + 1).reduce((sum, each) => sum + each, 0);
    });
    return [year, [men, women, men + women]];
  })));
}

function faultIn(from, to, year) {
  const years = D.singleAges.years.flat(), openAge = Math.min(...D.singleAges.openAges);
  if (!$("from-age").validity.valid || !$("to-age").validity.valid || (to != null && to < from)) return W.badAges;
  if (to == null ? from > openAge : to >= openAge) return filled(W.openAge, openAge);
  return years.includes(year) ? "" : filled(W.badYear, Math.min(...years), Math.max(...years));
}

const typedAges = () => [+$("from-age").value, $("to-age").value === "" ? null : +$("to-age").value];
const agesInWords = (from, to) => filled(to == null ? W.agedOver : to === from ? W.agedJust : W.aged, from, to);

async function answer() {
  const turn = (answer.turn = {}), area = state.area, isAlone = D.runs.length === 1;
  const [from, to] = typedAges(), year = +$("in-year").value;
  const fault = faultIn(from, to, year);
  $("answer").ariaBusy = !fault;
  if (fault) {
    $("answer").innerHTML = note(fault);
    $("all-years").innerHTML = "";
    return;
  }
  const found = await peopleAged(area, from, to);
  if (turn !== answer.turn) return; // a later question is on its way
  const title = `${D.names[area]}: ${agesInWords(from, to)}`;
  const heads = (stub) => [stub, W.men, W.women, W.both].map(column);
  const cells = (people) => people.map((each) => number(each));
  const rows = found.flatMap((each, run) => (each.has(year) ? [[isAlone ? year : `${esc(D.runs[run].name)}, ${year}`, ...cells(each.get(year))]] : []));
  const held = [...new Set(found.flatMap((each) => [...each.keys()]))].sort((a, b) => a - b);
  const lack = held.length ? filled(W.someYears, held.join(", ")) : W.noYears;
  const isComplete = found.every((each, run) => each.size === D.singleAges.years[run].length);
  $("answer").innerHTML = (rows.length ? table(title, heads(W.year), rows) : "") + (isComplete ? "" : note(lack));
  $("all-years").innerHTML = held.length ? found.map((each, run) =>
    table(isAlone ? title : `${title}, ${D.runs[run].name}`, heads(W.year), [...each].map(([time, people]) => [time, ...cells(people)]))).join("") : "";
  offerSaving($("all-years"));
  $("answer").ariaBusy = false;
}

// Choosing an area

const link = (area, text = D.names[area]) => `<button data-area="${area}">${esc(text)}</button>`;
const trail = (area) => (area < 0 ? [] : [...trail(D.parents[area]), area]);

function rank() {
  if (!$("ranking")) return;
  const top = D.isGroup[state.area] ? Math.max(D.parents[state.area], 0) : state.area;
  const inside = range(D.names.length).filter((area) => area !== top && trail(area).includes(top));
  const present = [...new Set(inside.map((area) => D.kinds[area]))], kind = present.includes(state.kind) ? state.kind : present.at(-1);
  const [one, several] = D.kindNames[kind] ?? [W.area, W.area];
  const values = D.ranking[state.column]?.[2], byName = new Intl.Collator(document.documentElement.lang).compare;
  const areas = inside.filter((area) => D.kinds[area] === kind).sort((a, b) =>
    (state.descending ? -1 : 1) * (values ? values[a] - values[b] : byName(D.names[a], D.names[b])));
  const heads = [one, ...D.ranking.map(([head]) => head)].map((head, i) =>
    `<th scope="col"${i - 1 === state.column ? ` aria-sort="${state.descending ? "descending" : "ascending"}"` : ""}><button id="sort${i}" data-column="${i - 1}">${esc(head)}</button></th>`);
  const rows = (count) => areas.slice(0, count).map((area) => [link(area), ...D.ranking.map(([, decimals, each]) => number(each[area], decimals))]);
  const title = `${$("ranking").dataset.title}: ${several}${top ? `, ${D.names[top]}` : ""}`;
  const kinds = present.map((i) => `<button class="more" id="kind${i}" data-kind="${i}" aria-pressed="${i === kind}">${esc(D.kindNames[i][1])}</button>`);
  $("ranking").innerHTML = (kinds.length > 1 ? kinds.join("") : "") + table(title, heads, rows(state.rows)) +
    (areas.length > state.rows ? `<p class="note">${state.rows} / ${number(areas.length)} <button class="more" id="more">${W.more}</button></p>` : "");
  $("ranking").whole = () => table(title, heads, rows(Infinity));
  offerSaving($("ranking"));
}

function draw() {
  $("shown").textContent = state.year;
  $("view").innerHTML = D.sections.map(([title, panels]) =>
    `<section><h2>${esc(title)}</h2><div class="grid">${panels.map(drawn).join("")}</div></section>`).join("");
  offerSaving($("view"));
  for (const redraw of Page.onDraw) redraw();
}

function show(area) {
  Object.assign(state, { area: D.names[area] === undefined ? 0 : area, rows: PAGE });
  $("trail").innerHTML = [...trail(state.area).slice(0, -1).map((each) => link(each)), `<strong>${esc(D.names[state.area])}</strong>`].join(" › ")
    + ` <small>${esc([D.levelNames[state.area], D.codes[state.area]].filter(Boolean).join(" "))}</small>`;
  $("summary").innerHTML = D.summaries[state.area].map(([heading, said]) => heading
    ? `<p><strong>${esc(heading)}.</strong> ${esc(said.join(" "))}</p>` : `<ul>${said.map((each) => `<li>${esc(each)}</li>`).join("")}</ul>`).join("");
  if ($("parts")) {
    const parts = range(D.names.length).filter((each) => D.parents[each] === state.area);
    $("parts").innerHTML = `<option value="">…</option>${parts.map((each) => `<option value="${each}">${esc(D.names[each])}</option>`).join("")}`;
    $("parts").disabled = !parts.length;
    $("search").value = $("found").innerHTML = "";
  }
  draw();
  rank();
  answer();
}

function go(area) {
  show(area);
  location.hash = area;
  $("trail").focus();
}

function search(names) {
  const text = plain($("search").value.trim());
  const hits = text ? range(names.length).filter((area) => names[area].includes(text)) : [];
  hits.sort((a, b) => names[a].indexOf(text) - names[b].indexOf(text) || names[a].length - names[b].length);
  $("found").innerHTML = hits.slice(0, 8).map((area) =>
    link(area, D.names[area] + (D.parents[area] > 0 ? ` (${D.names[D.parents[area]]})` : ""))).join("") || (text && W.none);
}

// Saving

function offerSaving(root) {
  for (const figure of root.querySelectorAll("figure")) {
    if (figure.querySelector(".save")) continue;
    const kind = figure.querySelector("svg") ? "svg" : figure.querySelector("table") && "csv";
    if (kind) figure.insertAdjacentHTML("beforeend", `<button class="save" data-save="${kind}">${D.save[kind]}</button>`);
  }
}

function asSvg(figure, title) {
  const items = [...figure.querySelectorAll(".legend li")], svg = figure.querySelector("svg");
  const { x, y, width, height } = svg.viewBox.baseVal, across = Math.max(width, 8 + 7 * title.length);
  const legend = items.map((item, i) =>
    `<rect x="20" y="${height + 4 + 16 * i}" width="10" height="10" fill="${item.firstChild.style.background}"/>${label(36, height + 13 + 16 * i, item.textContent, "start")}`);
  const style = "text{font:12px sans-serif;fill:#444}line{stroke:#e2e2e2}polyline{fill:none;stroke-width:2}.outline{stroke:#222;stroke-width:1.2}";
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 -24 ${across} ${height + 32 + 16 * items.length}"><style>${style}</style>` +
    label(4, -8, title, "start") + `<svg width="${width}" height="${height}" viewBox="${x} ${y} ${width} ${height}">` +
    [...svg.childNodes].map((mark) => new XMLSerializer().serializeToString(mark)).join("") + `</svg>${legend.join("")}</svg>`;
}

function asCsv(figure) {
  const cell = (each) => {
    const text = each.textContent, digits = text.replace(/\s/g, "");
    if (each.tagName === "TD" && /^-?[\d.]+$/.test(digits)) return digits;
    // Excel would take 5-9 for a date, and =A1 for a formula.
    return `"${text.replace(/^(\d\d?)-(\d\d?)$/, "$1–$2").replace(/^[=+\-@]/, "'$&").replaceAll('"', '""')}"`;
  };
  return "\ufeff" + [...figure.querySelectorAll("tr")].map((row) => [...row.children].map(cell).join(",")).join("\r\n") + "\r\n";
}

function save(figure, kind) {
  const title = (figure.closest("#view") ? `${D.names[state.area]}: ` : "") + figure.querySelector("figcaption").textContent;
  if (figure.closest("#ranking")) (figure = document.createElement("div")).innerHTML = $("ranking").whole();
  const address = URL.createObjectURL(new Blob([kind === "svg" ? asSvg(figure, title) : asCsv(figure)]));
  Object.assign(document.createElement("a"), { href: address, download: `${title.replace(/[<>:"/\\|?*]/g, "")}.${kind}` }).click();
}

document.addEventListener("click", (event) => {
  const button = event.target.closest("button");
  if (!button) return;
  const { area, column, kind, save: format } = button.dataset;
  if (format) return save(button.closest("figure"), format);
  if (area) return go(+area);
  if (!button.closest("#ranking")) return;
  if (column) Object.assign(state, { descending: +column === state.column ? !state.descending : column >= 0, column: +column });
  else if (kind) state.kind = +kind;
  else if (button.id === "more") state.rows *= 5;
  else return;
  rank();
  $(button.id)?.focus();
});

// Of a series' times, the one that answers for a year: itself, or the period that starts in it or holds it, or the
// last period if it ends in that year. A series of dates answers with its nearest. Outside the run there is none: -1.
function placeOf(times, year) {
  const spans = times.map((time) => time.split("-").map(Number));
  if (year < spans[0][0] || year > spans.at(-1).at(-1)) return -1;
  if (spans[0].length > 1) return spans.findLastIndex(([start]) => start <= year);
  return spans.reduce((best, [each], at) => (Math.abs(each - year) < Math.abs(spans[best][0] - year) ? at : best), 0);
}

// What an addition's script may use. Runs and areas are numbers: their places in data.runs and data.names.
const Page = {
  ready: D.sections ? start() : Promise.resolve(),
  data: D, // by area: names, codes, parents (-1 for the first), isGroup, levels, levelNames; and the addition's own
  state, // area and year; read them, do not set them
  open: go, // (area)
  onDraw: [], // functions, called whenever the area or the year changes
  redraw: draw,
  indicators: () => D.indicators, // each { key, label, decimals, isCount }
  value(key, run, area, year) { // null where there is none
    const [, times, values] = D.runs[run].series[key] ?? [];
    return (times && values[area][placeOf(times, year)]) ?? null;
  },
  time(key, run, year) { // the year or period that `value` speaks of, for a caption; "" where there is none
    const times = D.runs[run].series[key]?.[1];
    return (times && times[placeOf(times, year)]) ?? "";
  },
  typedAges() { // the span in the question on ages, as { from, to, label }; null while it is not a good one
    const [from, to] = typedAges();
    return faultIn(from, to, D.singleAges.years[0][0]) ? null : { from, to, label: agesInWords(from, to) };
  },
  peopleAged, // (area, from, to)
  // (element) gives each <figure> in it a button that saves it. A chart needs a <figcaption> and an <svg viewBox>
  // whose colours are attributes or a <style> inside it; its legend may be <ul class="legend"><li><i style="background:…">.
  offerSaving,
  number, // (value, decimals)
  esc, // (text) for markup
};

offerSaving(document);

async function start() {
  Object.assign(D, await (D.deflated && inflated(D.deflated).json())); // waits even for nothing, until `Page` exists
  const years = [...new Set(D.runs.flatMap((run) => run.years))].sort((a, b) => a - b), names = D.names.map((name, area) => plain(`${name} ${D.codes[area]}`));
  Object.assign($("year"), { min: 0, max: years.length - 1, value: years.indexOf(D.year) });
  $("year").addEventListener("input", () => { $("year").ariaValueText = state.year = years[$("year").value]; draw(); });
  $("search")?.addEventListener("input", () => search(names));
  $("search")?.addEventListener("keydown", (event) => event.key === "Enter" && $("found").querySelector("button")?.click());
  $("parts")?.addEventListener("change", () => $("parts").value && go(+$("parts").value));
  addEventListener("hashchange", () => +location.hash.slice(1) !== state.area && show(+location.hash.slice(1)));
  const asked = D.singleAges.years.flat();
  Object.assign($("in-year"), { min: Math.min(...asked), max: Math.max(...asked), value: D.year });
  $("question").addEventListener("input", answer);
  addEventListener("beforeprint", () => { state.rows = Math.max(state.rows, MOST_PRINTED); rank(); });
  $("controls").hidden = $("question").hidden = false;
  show(+location.hash.slice(1));
}
