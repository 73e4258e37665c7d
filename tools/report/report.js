"use strict";
// Draws each <figure> from the JSON inside it.

// Okabe and Ito's colours, which stay apart under the common kinds of colour blindness, and two of Tol's.
const PALETTE = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#332288", "#882255"];
const DASHES = [[], [7, 4], [2, 3], [10, 3, 2, 3], [4, 8]];
const colourOf = (series) => (series.colour < 0 ? "#555555" : PALETTE[series.colour % PALETTE.length]);
const format = (value) => (value === null ? "n/a" : Number(value.toPrecision(4)).toLocaleString("en", { maximumSignificantDigits: 4 }));
const axis = (text, more) => ({ type: "linear", title: { display: true, text }, grid: { color: "#eceff3" }, ...more });
const withInterval = (series, i) =>
  format(series.y[i]) + (series.low[i] == null ? "" : ` (${format(series.low[i])} to ${format(series.high[i])})`);

const whiteBackground = {
  id: "whiteBackground",
  beforeDraw({ ctx, width, height }) {
    ctx.fillStyle = "#fff";
    ctx.fillRect(0, 0, width, height);
  },
};

function lines(spec) {
  const datasets = spec.series.flatMap((series) => {
    const points = (values) => series.x.map((x, i) => ({ x, y: values[i] }));
    const colour = colourOf(series);
    const line = { series, label: series.name, data: points(series.y), borderColor: colour, backgroundColor: colour,
      borderWidth: 1.6, borderDash: DASHES[series.dash % DASHES.length], stepped: series.stepped,
      showLine: !series.dots, pointRadius: series.dots || series.x.length < 20 ? 2 : 0 };
    const edge = { showLine: true, borderWidth: 0, pointRadius: 0, pointHoverRadius: 0, backgroundColor: colour + "30" };
    const band = [{ ...edge, data: points(series.low) }, { ...edge, data: points(series.high), fill: "-1" }];
    return series.low.length ? [line, ...band] : [line];
  });
  const toggle = (event, item, { chart }) => {
    const show = !chart.isDatasetVisible(item.datasetIndex);
    const count = datasets[item.datasetIndex].series.low.length ? 3 : 1;
    for (let i = 0; i < count; i++) chart.setDatasetVisibility(item.datasetIndex + i, show);
    chart.update();
  };
  return { type: "scatter", data: { datasets }, options: {
    scales: { x: axis(spec.xLabel, { ticks: { maxRotation: 0, autoSkipPadding: 12 } }), y: axis(spec.yLabel) },
    plugins: { legend: { onClick: toggle, labels: { boxWidth: 22, boxHeight: 2, filter: (item) => item.text } },
      tooltip: { filter: (item) => item.dataset.series, callbacks: {
        label: ({ dataset: { series }, dataIndex: i }) => `${series.name} at ${format(series.x[i])}: ${withInterval(series, i)}` } } } } };
}

function bars(spec) {
  const shared = spec.series.some((series) => series.x.length > 1);
  const datasets = spec.series.map((series) => ({ series, label: series.name, backgroundColor: colourOf(series), grouped: shared,
    data: spec.rows.map((_, row) => series.y[series.x.indexOf(row)] ?? null) }));
  const ends = spec.series.flatMap((series) => [...series.low, ...series.high]);
  const whiskers = { id: "whiskers", afterDatasetsDraw(chart) {
    const { ctx, scales } = chart;
    ctx.strokeStyle = "#1c2430";
    spec.series.forEach((series, s) => series.low.forEach((low, i) => {
      if (low === null || !chart.isDatasetVisible(s)) return;
      const { y } = chart.getDatasetMeta(s).data[series.x[i]];
      const [left, right] = [low, series.high[i]].map((value) => scales.x.getPixelForValue(value));
      ctx.stroke(new Path2D(`M${left} ${y - 3}v6m0 -3H${right}m0 -3v6`));
    }));
  } };
  const label = ({ dataset: { series }, dataIndex }) => `${series.name}: ${withInterval(series, series.x.indexOf(dataIndex))}`;
  return { type: "bar", data: { labels: spec.rows, datasets }, plugins: [whiskers], options: { indexAxis: "y",
    interaction: { axis: "y" },
    scales: { x: axis(spec.yLabel, { suggestedMin: Math.min(0, ...ends), suggestedMax: Math.max(0, ...ends) }),
      y: { grid: { display: false }, ticks: { autoSkip: false } } },
    plugins: { legend: { display: shared, labels: { boxWidth: 12 } }, tooltip: { callbacks: { label } } } } };
}

function heat(spec, figure) {
  const [series] = spec.series;
  const [least, most] = [Math.min(...series.low), Math.max(...series.low)];
  const shade = (share) => `hsl(215, 70%, ${97 - 80 * share}%)`;
  // A cell reaches halfway to its neighbours.
  const cells = (values) => {
    const sorted = [...new Set(values)].sort((a, b) => a - b);
    const step = (i) => (sorted[i + 1] - sorted[i]) / 2;
    return new Map(sorted.map((at, i) => [at, [at - (step(i - 1) || step(i) || 0.5), at + (step(i) || step(i - 1) || 0.5)]]));
  };
  const [columns, rows] = [cells(series.x), cells(series.y)];
  const extent = (map) => ({ min: [...map.values()][0][0], max: [...map.values()].at(-1)[1], ticks: { includeBounds: false } });
  const paint = { id: "paint", afterDatasetsDraw({ ctx, scales }) {
    series.low.forEach((value, i) => {
      const [left, right] = columns.get(series.x[i]).map((x) => scales.x.getPixelForValue(x));
      const [bottom, top] = rows.get(series.y[i]).map((y) => scales.y.getPixelForValue(y));
      ctx.fillStyle = shade((value - least) / (most - least || 1));
      ctx.fillRect(left, top, right - left + 0.6, bottom - top + 0.6);
    });
  } };
  const scale = Object.assign(document.createElement("div"), { className: "scale" });
  const bar = document.createElement("i");
  bar.style.background = `linear-gradient(to right, ${[0, 0.5, 1].map(shade)})`;
  scale.append(`${spec.valueLabel}: ${format(least)}`, bar, format(most));
  figure.append(scale);
  const label = ({ dataIndex: i }) => `${format(series.x[i])}, ${format(series.y[i])}: ${format(series.low[i])}`;
  return { type: "scatter", plugins: [paint], data: { datasets: [{ pointRadius: 0, data: series.x.map((x, i) => ({ x, y: series.y[i] })) }] },
    options: { scales: { x: axis(spec.xLabel, extent(columns)), y: axis(spec.yLabel, extent(rows)) },
      plugins: { legend: { display: false }, tooltip: { callbacks: { label } } } } };
}

function asCsv(spec) {
  // A spreadsheet would run text that starts like a formula.
  const text = (cell) => `"${(/^\s*[=+\-@]/.test(cell) ? "'" + cell : cell).replaceAll('"', '""')}"`;
  const header = ["series", spec.xLabel, spec.yLabel, ...(spec.kind === "heat" ? [spec.valueLabel] : ["low", "high"])];
  const rows = spec.series.flatMap((series) => series.x.map((x, i) =>
    [text(series.name), spec.kind === "bars" ? text(spec.rows[x]) : x, series.y[i], series.low[i], series.high[i]].slice(0, header.length)));
  return "\uFEFF" + [header.map(text), ...rows].map((row) => row.join(",") + "\n").join("");
}

function downloadButton(label, name, address) {
  const onclick = () => Object.assign(document.createElement("a"), { download: name, href: address() }).click();
  return Object.assign(document.createElement("button"), { textContent: label, onclick });
}

Object.assign(Chart.defaults, { animation: false, maintainAspectRatio: false, color: "#1c2430", locale: "en" });
Chart.defaults.interaction.intersect = false;
Chart.defaults.devicePixelRatio = Math.max(2, devicePixelRatio); // sharp in print and in the downloaded image
Chart.register(whiteBackground);
for (const figure of document.querySelectorAll("figure")) {
  const spec = JSON.parse(figure.querySelector("script").textContent);
  const plot = Object.assign(document.createElement("div"), { className: "plot" });
  const canvas = plot.appendChild(Object.assign(document.createElement("canvas"), { role: "img", ariaLabel: spec.title }));
  const barCount = spec.series.reduce((count, series) => count + series.x.length, 0);
  plot.style.height = `${spec.kind === "bars" ? 90 + Math.max(26 * spec.rows.length, 12 * barCount) : 310}px`;
  figure.append(plot);
  const chart = new Chart(canvas, { lines, bars, heat }[spec.kind](spec, figure));
  const name = spec.title.replace(/\W+/g, "-").toLowerCase();
  figure.append(downloadButton("Image", `${name}.png`, () => chart.toBase64Image()),
    downloadButton("Data", `${name}.csv`, () => "data:text/csv;charset=utf-8," + encodeURIComponent(asCsv(spec))));
}
