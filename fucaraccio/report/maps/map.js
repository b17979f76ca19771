// Draws the map as section.py draws the first, with the classes that it worked out. Names go in only through `esc`.
const { data, state, esc, number } = Page, { levels, scales, look, words } = data.map;
const part = (name) => document.getElementById(`map-${name}`);
const figure = document.getElementById("map"), svg = figure.querySelector("svg"), { width, height } = svg.viewBox.baseVal;
const indicators = Page.indicators().filter(({ key }) => scales[key]);
const TYPED = indicators.length; // the indicator after those: the ages that the reader has typed
const DOT = 1.5; // the radius of the mark for a place that is too small to see
const PAD = 0.04; // the room about the area that is zoomed to
const STEPS = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };

const paths = { ...data.map.paths };
for (const path of svg.querySelectorAll("[data-place]")) paths[path.dataset.place] = path.getAttribute("d");
const bounds = Object.fromEntries(Object.entries(paths).map(([area, path]) => [area, boundsOf(path)]));
let readings = new Map(), pointed = null; // the text of each place in view, and the one under the pointer

function boundsOf(path) {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const ring of path.split("M").slice(1)) {
    const steps = ring.match(/-?\d+/g).map(Number);
    for (let i = 0, x = 0, y = 0; i < steps.length; i += 2) {
      [x, y] = [x + steps[i], y + steps[i + 1]];
      [left, top, right, bottom] = [Math.min(left, x), Math.min(top, y), Math.max(right, x), Math.max(bottom, y)];
    }
  }
  return [left, top, right, bottom];
}

const lineage = (area) => (area < 0 ? [] : [area, ...lineage(data.parents[area])]);

// The open area, if it has parts on the map; else the nearest that holds it.
function frame(level) {
  const isWhole = (area) => paths[area] && !data.isGroup[area] && !level.areas.includes(area);
  const area = part("zoom").checked ? lineage(state.area).find(isWhole) : undefined;
  const [left, top, right, bottom] = area === undefined ? data.map.extent : bounds[area];
  const room = area === undefined ? 1 : 1 + 2 * PAD;
  const scale = Math.min((width - 2 * look.margin) / (right - left || 1), (height - 2 * look.margin) / (bottom - top || 1)) / room;
  const [x, y] = [(width - scale * (left + right)) / 2, (height - scale * (top + bottom)) / 2];
  const holds = ([l, t, r, b]) => x + scale * r > 0 && x + scale * l < width && y + scale * b > 0 && y + scale * t < height;
  return { area, x, y, scale, holds: (each) => holds(bounds[each]) };
}

// Halves go to the even neighbour, as in the figures from which the classes were made.
function rounded(value, decimals) {
  const scaled = value * 10 ** decimals, nearest = Math.round(scaled);
  return (nearest - scaled === 0.5 && nearest % 2 ? nearest - 1 : nearest) / 10 ** decimals;
}

// Classes for figures that section.py could not know: equal, round steps, with the ends left open.
function classesOf(values, isChange) {
  const { rising, below, above, tail } = data.map.shades, decimals = data.map.percentDecimals;
  const sorted = values.map((each) => (isChange ? Math.abs(each) : each)).sort((a, b) => a - b);
  if (!sorted.length) return [];
  const at = (share) => sorted[Math.round(share * (sorted.length - 1))], low = isChange ? 0 : at(tail), high = at(1 - tail);
  const most = isChange ? above.length - 1 : rising.length - 1;
  let step = 10 ** -decimals;
  for (let turn = 0; Math.floor(high / step) - Math.floor(low / step) > most; turn++) step *= [2, 2.5, 2][turn % 3];
  const first = Math.floor(low / step) + 1, count = Math.max(Math.floor(high / step) - first + 1, 1);
  const steps = Array.from({ length: count }, (_, i) => rounded((first + i) * step, decimals));
  const limits = isChange ? [...steps.map((each) => -each).reverse(), 0, ...steps] : steps;
  const colours = isChange ? [...below.slice(0, count + 1).reverse(), ...above] : [0, ...limits].map((_, i) => rising[Math.round((i * most) / count)]);
  const shown = (limit) => number(limit, step < 0.75 ? decimals : 0);
  return [null, ...limits].map((start, i) => {
    const [text, ...ends] = start === null ? [words.under, limits[0]] : i === limits.length ? [words.over, start] : [words.between, start, limits[i]];
    return [start, colours[i], text.replace(/\{(\d)\}/g, (_, end) => shown(ends[end]))];
  });
}

let typed = { label: null, people: new Map() }; // by area and run, a map from each year to [men, women, both]

// The single ages take a while to unpack, and the map is drawn again when they are there.
function typedPeople(ages) {
  if (ages && ages.label !== typed.label) {
    const asked = (typed = { label: ages.label, people: new Map() }), areas = levels.flatMap((level) => level.areas);
    Promise.all(areas.map((area) => Page.peopleAged(area, ages.from, ages.to))).then((found) => {
      asked.people = new Map(areas.map((area, i) => [area, found[i]]));
      if (asked === typed) drawMap();
    });
  }
  return ages ? typed.people : new Map();
}

// The typed ages' share of each place's people, or the change in their number.
function themeOfTypedAges() {
  const ages = Page.typedAges(), people = typedPeople(ages), run = +part("run").value, isChange = part("change").checked;
  const figure = (area, run, year) => {
    const byYear = people.get(area)?.[run], aged = byYear?.get(year)?.[2];
    const base = isChange ? byYear?.get(data.runs[run].years[0])?.[2] : Page.value("population", run, area, year);
    if (aged === undefined || !base || (!isChange && !data.runs[run].years.includes(year))) return null;
    return 100 * (aged / base - (isChange ? 1 : 0));
  };
  const ofEveryYear = (area) => data.runs.flatMap(({ years }, each) => years.map((year) => figure(area, each, year)));
  const name = (data.runs.length > 1 ? `${data.runs[run].name}. ` : "") + (ages?.label ?? words.typedAges);
  const what = isChange ? `${words.percentChange}, ${data.runs[run].years[0]} ${words.to}` : `${words.share},`;
  return {
    title: `${name}: ${what} ${state.year}`,
    decimals: data.map.percentDecimals,
    isCount: false,
    classes: levels.map(({ areas }) => classesOf(areas.flatMap(ofEveryYear).filter((each) => each !== null), isChange)),
    of: (area) => figure(area, run, state.year),
  };
}

// What the controls ask for: its title, decimals, classes by level, and the value of an area.
function theme() {
  if (+part("indicator").value === TYPED) return themeOfTypedAges();
  const { key, label, decimals, isCount } = indicators[part("indicator").value], run = +part("run").value;
  const { inPercent, value: ofValues, change: ofChange } = scales[key];
  const first = data.runs[run].years[0], time = Page.time(key, run, state.year) || state.year;
  const name = (data.runs.length > 1 ? `${data.runs[run].name}. ` : "") + label;
  const at = (area, year) => Page.value(key, run, area, year);
  if (!part("change").checked) {
    return { title: `${name}, ${time}`, decimals, isCount, classes: ofValues, of: (area) => at(area, state.year) };
  }
  const change = (area) => {
    const [before, now] = [at(area, first), at(area, state.year)];
    if (before === null || now === null || (inPercent && before <= 0)) return null;
    return inPercent ? 100 * (now / before - 1) : now - before;
  };
  return {
    title: `${name}: ${inPercent ? words.percentChange : words.difference}, ${Page.time(key, run, first) || first} ${words.to} ${time}`,
    decimals: inPercent ? data.map.percentDecimals : decimals,
    isCount: isCount && !inPercent,
    classes: ofChange,
    of: change,
  };
}

function shape(area, colour, scale) {
  const [left, top, right, bottom] = bounds[area], title = `<title>${esc(readings.get(area))}</title>`;
  const common = `data-place="${area}" fill="${colour}"`;
  if (Math.max(right - left, bottom - top) * scale > 2 * DOT) return `<path ${common} d="${paths[area]}">${title}</path>`;
  return `<circle ${common} cx="${(left + right) / 2}" cy="${(top + bottom) / 2}" r="${DOT / scale}">${title}</circle>`;
}

const outline = (area, attributes = "") => `<path ${attributes} d="${paths[area]}"/>`;

function drawMap() {
  const depth = +part("level").value, level = levels[depth], view = frame(level), shown = theme(), classes = shown.classes[depth];
  const areas = level.areas.filter(view.holds), colours = new Map();
  readings = new Map();
  for (const area of areas) {
    const exact = shown.of(area), value = exact === null ? null : rounded(exact, shown.decimals);
    const found = value === null ? null : classes.findLast(([start]) => start === null || value >= start);
    colours.set(area, found ? found[1] : look.noData);
    readings.set(area, `${data.names[area]}: ${value === null ? words.noData : number(value, shown.decimals)}`);
  }
  const inLevel = new Set(level.areas);
  const outside = levels[0].areas.filter((area) => view.holds(area) && !lineage(area).some((each) => inLevel.has(each)));
  const marks = areas.map((area) => shape(area, colours.get(area), view.scale));
  const isDot = (mark) => mark.startsWith("<circle");
  part("land").setAttribute("transform", `translate(${view.x} ${view.y}) scale(${view.scale})`);
  part("land").setAttribute("stroke-width", look.thin / view.scale);
  part("places").innerHTML = [...outside.map((area) => outline(area, `fill="${look.noData}"`)), ...marks.sort((a, b) => isDot(a) - isDot(b))].join("");
  part("borders").setAttribute("stroke-width", look.thick / view.scale);
  part("borders").innerHTML = (levels[depth + 1]?.areas ?? []).filter(view.holds).map((area) => outline(area)).join("") +
    (paths[state.area] ? outline(state.area, `id="map-open" stroke="#000" stroke-width="${(2.5 * look.thick) / view.scale}"`) : "");

  const title = (view.area === undefined ? "" : `${data.names[view.area]}. `) + shown.title;
  figure.querySelector("figcaption").textContent = svg.ariaLabel = title;
  const entries = classes.map(([, colour, label]) => [colour, label]).reverse();
  if (part("rest").getAttribute("d") || outside.length || [...colours.values()].includes(look.noData)) entries.push([look.noData, words.noData]);
  figure.querySelector(".legend").innerHTML = entries.map(([colour, label]) => `<li><i style="background:${colour}"></i>${esc(label)}</li>`).join("");
  part("note").textContent = shown.isCount ? words.counts : "";
  point(readings.has(state.area) ? state.area : null);
}

function point(area) {
  pointed = area;
  part("pointed").textContent = readings.get(area) ?? words.keys;
  part("pointed").classList.toggle("hint", !readings.has(area));
  svg.querySelector(".pointed")?.classList.remove("pointed");
  part("places").querySelector(`[data-place="${area}"]`)?.classList.add("pointed");
}

// The page would move to the area's heading; the reader is still at the map.
function open(area) {
  const top = figure.getBoundingClientRect().top;
  Page.open(area);
  svg.focus({ preventScroll: true });
  scrollBy(0, figure.getBoundingClientRect().top - top);
}

function onKey(event) {
  const areas = [...readings.keys()], step = STEPS[event.key];
  if (step) point(areas.at((pointed === null ? Math.min(step, 0) : areas.indexOf(pointed) + step) % areas.length) ?? null);
  else if (event.key === "Enter" && pointed !== null) open(pointed);
  else if (event.key === "Escape") open(Math.max(data.parents[state.area], 0));
  else return;
  event.preventDefault();
}

function offer(name, labels) {
  part(name).innerHTML = labels.map((label, i) => `<option value="${i}">${esc(label)}</option>`).join("");
  part(name).parentElement.hidden = labels.length < 2;
}

const placeAt = (event) => (event.target.dataset.place ? +event.target.dataset.place : null);
offer("indicator", [...indicators.map(({ label }) => label), words.typedAges]);
offer("level", levels.map(({ name }) => name));
offer("run", data.runs.map(({ name }) => name));
part("indicator").value = indicators.findIndex(({ key }) => key === "population");
part("zoom").parentElement.hidden = levels.length < 2;
// Another indicator is first seen as it is, not as its change.
part("indicator").addEventListener("change", () => (part("change").checked = false));
part("controls").addEventListener("change", drawMap);
document.getElementById("question").addEventListener("input", () => +part("indicator").value === TYPED && drawMap());
part("controls").hidden = false;
svg.setAttribute("tabindex", 0);
svg.setAttribute("role", "application");
svg.addEventListener("keydown", onKey);
svg.addEventListener("pointermove", (event) => placeAt(event) !== pointed && point(placeAt(event)));
svg.addEventListener("click", (event) => placeAt(event) !== null && open(placeAt(event)));
Page.offerSaving(figure.parentElement);
Page.onDraw.push(drawMap);
