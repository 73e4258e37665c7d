"use strict";
// Draws each <figure> as SVG from the JSON inside it, at the width that it has, and offers it for download.

// Okabe and Ito's colours, which stay apart under the common kinds of colour blindness, and two of Tol's.
const PALETTE = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#332288", "#882255"];
const DASHES = ["", "7 4", "2 3", "10 3 2 3", "4 8"];
const INK = "#1c2430";
const FONT = "12px Arial, Helvetica, sans-serif";
const LINE = 16;

const colourOf = (series) => (series.colour < 0 ? "#555555" : PALETTE[series.colour % PALETTE.length]);
const format = (value, digits = 4) => (value === null ? "n/a" : value.toLocaleString("en", { maximumSignificantDigits: digits }));
const withInterval = (series, i) =>
  format(series.y[i]) + (series.low[i] == null ? "" : ` (${format(series.low[i])} to ${format(series.high[i])})`);
const ruler = Object.assign(document.createElement("canvas").getContext("2d"), { font: FONT });
const widthOf = (text) => ruler.measureText(text).width;
const most = (values, start = -Infinity) => values.reduce((a, b) => (b === null ? a : Math.max(a, b)), start);
const least = (values, start = Infinity) => values.reduce((a, b) => (b === null ? a : Math.min(a, b)), start);

function wrap(text, room) {
  const lines = [""];
  for (const piece of text.match(/[^\s@,_]{1,30}[\s@,_]*|[\s@,_]+/g) ?? []) {
    if (lines.at(-1) && widthOf(lines.at(-1) + piece.trimEnd()) > room) lines.push("");
    lines[lines.length - 1] += piece;
  }
  return lines.map((line) => line.trim());
}

// Round ticks that cover the values, about `count` of them.
function axisFor(low, high, count) {
  if (high - low <= 1e-9 * Math.abs(high)) [low, high] = [low - (Math.abs(low) / 10 || 1), high + (Math.abs(high) / 10 || 1)];
  const rough = (high - low) / count;
  const step = [1, 2, 5, 10].map((m) => m * 10 ** Math.floor(Math.log10(rough))).find((s) => s >= rough * 0.999);
  const first = Math.floor(low / step + 1e-9);
  const ticks = Array.from({ length: Math.ceil(high / step - 1e-9) - first + 1 }, (_, i) => (first + i) * step + 0);
  return { ticks, low: ticks[0], high: ticks.at(-1) };
}
const tickText = (value) => (Math.abs(value) >= 1e6 ? `${format(value / 1e6, 8)}M` : format(value, 10));
const scaleOf = (axis, from, to) => (value) => from + ((value - axis.low) / (axis.high - axis.low)) * (to - from);

// An SVG that is filled from the top down. `y` is how far it has come.
class Drawing {
  constructor(width) {
    this.width = width;
    this.y = 4;
    this.svg = document.createElementNS("http://www.w3.org/2000/svg", "svg");
    this.add("rect", { width: "100%", height: "100%", fill: "#fff" });
  }
  add(tag, attributes, hint) {
    const element = this.svg.appendChild(document.createElementNS(this.svg.namespaceURI, tag));
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
    if (hint) element.appendChild(document.createElementNS(this.svg.namespaceURI, "title")).textContent = hint;
    return element;
  }
  text(text, x, y, anchor = "start") {
    this.add("text", { x, y, "text-anchor": anchor, fill: INK }).textContent = text;
  }
  paragraph(text, x = 0, anchor = "start") {
    const room = anchor === "middle" ? 2 * Math.min(x, this.width - x) : this.width - x;
    for (const line of wrap(text, room)) this.text(line, x, (this.y += LINE) - 4, anchor);
  }
  legend(all, drawKey) {
    let x = 0;
    for (const series of all) {
      const lines = wrap(series.name, this.width - 30);
      if (x > 0 && x + 26 + widthOf(series.name) > this.width) [x, this.y] = [0, this.y + LINE];
      drawKey(series, x, this.y + 8);
      lines.forEach((line, i) => this.text(line, x + 26, (this.y += i ? LINE : 0) + 12));
      x += lines.length > 1 ? this.width : 40 + widthOf(series.name);
    }
    this.y += LINE + 4;
  }
  // Grid lines from `top` down to here, then the labels that have room, and the axis's title.
  xAxis(axis, x, top, title) {
    const stride = Math.ceil((most(axis.ticks.map((tick) => widthOf(tickText(tick)))) + 12) / (x(axis.ticks[1]) - x(axis.ticks[0]))) || 1;
    const zero = Math.max(axis.ticks.indexOf(0), 0);
    axis.ticks.forEach((tick, i) => {
      const line = this.add("path", { d: `M${x(tick)} ${top}V${this.y}`, stroke: tick === 0 ? "#9aa3af" : "#e6e9ee" });
      this.svg.firstChild.after(line);
      const half = widthOf(tickText(tick)) / 2;
      if ((i - zero) % stride === 0 && x(tick) >= half && x(tick) + half <= this.width) this.text(tickText(tick), x(tick), this.y + 14, "middle");
    });
    this.y += LINE + 3;
    this.paragraph(title, this.width / 2, "middle");
  }
  // Returns where values go. The caller draws the marks, and then the x axis.
  plot(xs, ys, title) {
    this.paragraph(title);
    const left = most(ys.ticks.map((tick) => widthOf(tickText(tick)))) + 8;
    const top = this.y + 10;
    this.y = top + 210;
    const [x, y] = [scaleOf(xs, left, this.width - 22), scaleOf(ys, this.y, top)];
    for (const tick of ys.ticks) {
      this.add("path", { d: `M${left} ${y(tick)}H${x(xs.high)}`, stroke: tick === 0 ? "#9aa3af" : "#e6e9ee" });
      this.text(tickText(tick), left - 6, y(tick) + (y(tick) > this.y - 4 ? 0 : 4), "end");
    }
    return { x, y, top };
  }
}

function lines(spec, drawing) {
  const stroke = (series) => ({ stroke: colourOf(series), "stroke-width": 1.6, "stroke-dasharray": DASHES[series.dash % DASHES.length], fill: "none" });
  drawing.legend(spec.series, (series, x, y) => drawing.add("path", { d: `M${x} ${y}h22`, ...stroke(series), "stroke-width": 2.5 }));
  const [xs, ys] = [spec.series.flatMap((s) => s.x), spec.series.flatMap((s) => [...s.y, ...s.low, ...s.high])];
  if (spec.fromZero) ys.push(0);
  const across = axisFor(least(xs), most(xs), 7);
  const { x, y, top } = drawing.plot(across, axisFor(least(ys), most(ys), 6), spec.yLabel);
  for (const series of spec.series) {
    const known = (values) => series.x.map((_, i) => i).filter((i) => values[i] != null);
    const point = (values) => (i) => `${x(series.x[i]).toFixed(1)} ${y(values[i]).toFixed(1)}`;
    const band = [...known(series.low).map(point(series.low)), ...known(series.high).reverse().map(point(series.high))];
    if (band.length) drawing.add("path", { d: `M${band.join("L")}Z`, fill: colourOf(series), opacity: 0.18 });
    const joint = (i) => (series.y[i - 1] == null ? "M" : series.stepped ? `H${x(series.x[i]).toFixed(1)}L` : "L");
    if (!series.dots) drawing.add("path", { class: "mark", d: known(series.y).map((i) => joint(i) + point(series.y)(i)).join(""), ...stroke(series) }, series.name);
    for (const i of series.dots || series.x.length < 26 ? known(series.y) : []) {
      drawing.add("circle", { class: "mark", cx: x(series.x[i]), cy: y(series.y[i]), r: 2.2, fill: colourOf(series) },
        `${series.name} at ${format(series.x[i])}: ${withInterval(series, i)}`);
    }
  }
  drawing.xAxis(across, x, top, spec.xLabel);
}

function bars(spec, drawing) {
  const rows = spec.rows.map((name, row) => ({ name, bars: spec.series.map((series) => ({ series, i: series.x.indexOf(row) })).filter(({ series, i }) => series.y[i] != null) }));
  const grouped = rows.some((row) => row.bars.length > 1);
  if (grouped) drawing.legend(spec.series, (series, x, y) => drawing.add("rect", { x: x + 8, y: y - 5, width: 14, height: 10, fill: colourOf(series) }));
  const ends = spec.series.flatMap((series) => [...series.y, ...series.low, ...series.high]);
  const across = axisFor(least(ends, 0), most(ends, 0), 6);
  // Long names stand above their bars, and single bars have their figure at the right.
  const nameWidth = most(spec.rows.map(widthOf)) + 8;
  const beside = nameWidth < 0.42 * drawing.width;
  const figureWidth = grouped ? 22 : most(spec.series.flatMap((series) => series.y.map((value) => widthOf(format(value, 3))))) + 10;
  const x = scaleOf(across, beside ? nameWidth : 22, drawing.width - figureWidth);
  const top = drawing.y;
  const thickness = grouped ? 8 : 16;
  for (const row of rows) {
    const height = Math.max(row.bars.length * thickness, LINE);
    beside ? drawing.text(row.name, nameWidth - 8, drawing.y + height / 2 + 7, "end") : drawing.paragraph(row.name);
    row.bars.forEach(({ series, i }, place) => {
      const y = drawing.y + 3 + place * thickness;
      const [from, to] = [x(Math.min(series.y[i], 0)), x(Math.max(series.y[i], 0))];
      drawing.add("rect", { class: "mark", x: from, y, width: Math.max(to - from, 1), height: thickness - 1, fill: colourOf(series) }, `${series.name}: ${withInterval(series, i)}`);
      if (series.low[i] != null) drawing.add("path", { d: `M${x(series.low[i])} ${y + thickness / 2 - 3}v5m0 -2.5H${x(series.high[i])}m0 -2.5v5`, stroke: INK, fill: "none" });
      if (!grouped) drawing.text(format(Math.abs(series.y[i]) < 1e-6 * (across.high - across.low) ? 0 : series.y[i], 3), drawing.width, y + 12, "end");
    });
    drawing.y += height + 8;
  }
  drawing.xAxis(across, x, top, spec.yLabel);
}

function heat(spec, drawing) {
  const [series] = spec.series;
  const [low, high] = [least(series.low), most(series.low)];
  const shade = (share) => `hsl(215, 70%, ${97 - 80 * share}%)`;
  // A cell reaches halfway to its neighbours.
  const cells = (values) => {
    const sorted = [...new Set(values)].sort((a, b) => a - b);
    const step = (i) => (sorted[i + 1] - sorted[i]) / 2;
    return new Map(sorted.map((at, i) => [at, [at - (step(i - 1) || step(i) || 0.5), at + (step(i) || step(i - 1) || 0.5)]]));
  };
  const axisOver = (map) => {
    const [from, to] = [[...map.values()][0][0], [...map.values()].at(-1)[1]];
    return { low: from, high: to, ticks: axisFor(from, to, 7).ticks.filter((tick) => tick >= from && tick <= to) };
  };
  const [columns, rows] = [cells(series.x), cells(series.y)];
  const { x, y, top } = drawing.plot(axisOver(columns), axisOver(rows), spec.yLabel);
  series.low.forEach((value, i) => {
    const [[left, right], [bottom, upper]] = [columns.get(series.x[i]).map(x), rows.get(series.y[i]).map(y)];
    drawing.add("rect", { class: "mark", x: left, y: upper, width: right - left + 0.5, height: bottom - upper + 0.5, fill: shade((value - low) / (high - low || 1)) },
      `${format(series.x[i])}, ${format(series.y[i])}: ${format(value)}`);
  });
  drawing.xAxis(axisOver(columns), x, top, spec.xLabel);
  for (let step = 0; step < 10; step++) drawing.add("rect", { x: 8 * step, y: drawing.y + 4, width: 8.5, height: 10, fill: shade(step / 9) });
  drawing.paragraph(`${spec.valueLabel}, from ${format(low, 3)} to ${format(high, 3)}`, 88);
}

function draw(spec, width, withTitle) {
  const drawing = new Drawing(width);
  if (withTitle) drawing.paragraph(spec.title);
  ({ lines, bars, heat })[spec.kind](spec, drawing);
  const attributes = { viewBox: `0 0 ${width} ${drawing.y + 4}`, width, height: drawing.y + 4, role: "img", "aria-label": spec.title };
  for (const [name, value] of Object.entries(attributes)) drawing.svg.setAttribute(name, value);
  drawing.svg.style.font = FONT;
  return drawing.svg;
}

const asSvg = (spec) => new XMLSerializer().serializeToString(draw(spec, 640, true));

function asCsv(spec) {
  // A spreadsheet would run text that starts like a formula.
  const text = (cell) => `"${(/^\s*[=+\-@]/.test(cell) ? "'" + cell : cell).replaceAll('"', '""')}"`;
  const header = ["series", spec.xLabel, spec.yLabel, ...(spec.kind === "heat" ? [spec.valueLabel] : ["low", "high"])];
  const rows = spec.series.flatMap((series) => series.x.map((x, i) =>
    [text(series.name), spec.kind === "bars" ? text(spec.rows[x]) : x, series.y[i], series.low[i], series.high[i]].slice(0, header.length)));
  return "\uFEFF" + [header.map(text), ...rows].map((row) => row.join(",") + "\n").join("");
}

function downloadButton(label, name, type, content) {
  const onclick = () => Object.assign(document.createElement("a"), { download: name, href: `data:${type};charset=utf-8,${encodeURIComponent(content())}` }).click();
  return Object.assign(document.createElement("button"), { textContent: label, onclick });
}

const plots = [...document.querySelectorAll("figure")].map((figure) => {
  const spec = JSON.parse(figure.querySelector("script").textContent);
  const plot = figure.appendChild(Object.assign(document.createElement("div"), { className: "plot" }));
  const name = spec.title.replace(/\W+/g, "-").toLowerCase();
  figure.append(downloadButton("SVG", `${name}.svg`, "image/svg+xml", () => asSvg(spec)), downloadButton("CSV", `${name}.csv`, "text/csv", () => asCsv(spec)));
  return { spec, plot };
});

function drawAll(fixedWidth) {
  const widths = plots.map(({ plot }) => fixedWidth ?? Math.max(plot.clientWidth, 280));
  plots.forEach((figure, i) => {
    if (figure.width !== widths[i]) figure.plot.replaceChildren(draw(figure.spec, (figure.width = widths[i])));
  });
}
drawAll();
addEventListener("resize", () => matchMedia("print").matches || drawAll());
addEventListener("beforeprint", () => drawAll(420));
addEventListener("afterprint", () => drawAll());
