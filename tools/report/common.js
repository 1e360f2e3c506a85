'use strict';
// What all the pages share. Users' text only ever goes in through textContent or a canvas.

const data = JSON.parse(document.getElementById('data').textContent);
const result = data.result;
const main = document.querySelector('main');

// Okabe and Ito's colours, which stay apart for colour-blind readers.
const colour = {blue: '#0072b2', red: '#d55e00', orange: '#e69f00', green: '#009e73', sky: '#56b4e9', pink: '#cc79a7', ink: '#1c2530'};
const series = [colour.blue, colour.orange, colour.green, colour.pink, colour.sky, colour.red, colour.ink, '#888888'];
const viridis = [[68, 1, 84], [59, 82, 139], [33, 145, 140], [94, 201, 98], [253, 231, 37]];
const diverging = [[166, 64, 0], [240, 170, 110], [247, 247, 247], [130, 185, 220], [0, 84, 140]];

Chart.defaults.animation = false;
Chart.defaults.color = '#39444f';
Chart.defaults.font.family = 'system-ui, sans-serif';
Chart.defaults.locale = 'en-US';
Chart.defaults.maintainAspectRatio = false;
Chart.defaults.plugins.legend.labels.boxWidth = 14;
Chart.defaults.elements.line.borderWidth = 1.5;

function add(parent, tag, text, className) {
  const element = parent.appendChild(document.createElement(tag));
  if (text !== undefined) element.textContent = text;
  if (className) element.className = className;
  return element;
}

function number(value, digits = 4) {
  return value === null || value === undefined ? '–' : value.toLocaleString('en-US', {maximumSignificantDigits: digits});
}

function amount(value, unit, digits = 4) {
  return value === null || value === undefined ? '–' : `${number(value, digits)} ${unit}`.trim();
}

function signedPercent(value) {
  return value === null ? '–' : `${value < 0 ? '−' : '+'}${Math.abs(value).toFixed(1)} %`;
}

function titled(name, unit) {
  return unit ? `${name} (${unit})` : name;
}

function begin(word, state, sentence) {
  document.title = `${result.name} – Thermocline`;
  add(main, 'h1', result.name);
  const verdict = add(main, 'p', undefined, `verdict ${state}`);
  add(verdict, 'strong', word);
  verdict.append(' ', sentence);
  if (result.construction) add(main, 'p', `This assumes ${result.construction} construction.`, 'note');
  warnings(main, result.warnings);
}

function beginWithVerdict(holds, sentence) {
  begin(holds ? 'HOLDS' : 'FAILS', holds ? 'holds' : 'fails', sentence);
}

function warnings(parent, texts) {
  for (const text of texts) add(parent, 'p', text, 'warning');
}

function section(title, note) {
  const element = add(main, 'section');
  add(element, 'h2', title);
  if (note) add(element, 'p', note, 'note');
  return element;
}

function table(parent, header, rows) {
  const element = add(add(parent, 'div', undefined, 'scroll'), 'table');
  const head = add(element, 'tr');
  for (const text of header) add(head, 'th', text);
  for (const row of rows) {
    const line = add(element, 'tr');
    for (const text of row) add(line, 'td', text);
  }
}

function axis(title, more = {}) {
  return {type: 'linear', title: {display: true, text: title}, grid: {color: '#e8ebee'}, ...more};
}

function chart(parent, description, configuration, height) {
  const frame = add(parent, 'div', undefined, 'chart');
  if (height) frame.style.height = height;
  const canvas = add(frame, 'canvas');
  canvas.setAttribute('role', 'img');
  canvas.setAttribute('aria-label', description);
  return new Chart(canvas, configuration);
}

function line(label, points, stroke, more = {}) {
  return {label, data: points, showLine: true, pointRadius: 0, borderColor: stroke, backgroundColor: stroke, ...more};
}

/** Points that differ in shape as well as in colour. */
function marks(label, points, holds, more = {}) {
  const stroke = holds ? colour.blue : colour.red;
  return {label, data: points, pointStyle: holds ? 'circle' : 'crossRot', pointRadius: 4, borderWidth: 2, borderColor: stroke, backgroundColor: stroke, ...more};
}

function lineChart(parent, description, datasets, scales, height) {
  const legend = {labels: {filter: item => Boolean(item.text)}};
  return chart(parent, description, {type: 'scatter', data: {datasets}, options: {scales, plugins: {legend}, interaction: {mode: 'nearest', intersect: false}}}, height);
}

function shade(palette, share) {
  const place = Math.min(Math.max(share, 0), 1) * (palette.length - 1);
  const low = Math.min(Math.floor(place), palette.length - 2);
  return `rgb(${palette[low].map((part, i) => Math.round(part + (palette[low + 1][i] - part) * (place - low)))})`;
}

/** The edges of cells round the given centres. */
function edges(centres) {
  if (centres.length === 1) return [centres[0] - 0.5, centres[0] + 0.5];
  const inner = centres.slice(1).map((centre, i) => (centre + centres[i]) / 2);
  return [2 * centres[0] - inner[0], ...inner, 2 * centres.at(-1) - inner.at(-1)];
}

/** Chart.js draws the axes, and this fills the cells. `outline` may draw on top, given the cells' edges in pixels. */
function heatMap(parent, description, {x, y, xEdges, yEdges, value, palette, low, high, unit, outline, worse = Math.min}) {
  const cells = {
    id: 'cells',
    beforeDatasetsDraw({ctx, scales}) {
      const xs = xEdges.map(edge => Math.round(scales.x.getPixelForValue(edge)));
      const ys = yEdges.map(edge => Math.round(scales.y.getPixelForValue(edge)));
      ctx.save();
      for (let j = 0; j + 1 < ys.length; j++) {
        let hidden = null;  // the worst of the cells that are narrower than a pixel
        for (let i = 0; i + 1 < xs.length; i++) {
          const cell = hidden === null ? value(i, j) : worse(hidden, value(i, j) ?? hidden);
          hidden = xs[i + 1] === xs[i] ? cell : null;
          ctx.fillStyle = cell === null ? '#b8bec5' : shade(palette, (cell - low) / (high - low || 1));
          ctx.fillRect(xs[i], ys[j], xs[i + 1] - xs[i], ys[j + 1] - ys[j]);
        }
      }
      if (outline) outline(ctx, xs, ys);
      ctx.restore();
    },
  };
  const span = all => ({min: Math.min(all[0], all.at(-1)), max: Math.max(all[0], all.at(-1)), grid: {display: false}});
  const scales = {x: {...x, ...span(xEdges), ticks: {includeBounds: false, ...x.ticks}}, y: {...y, ...span(yEdges), ticks: {includeBounds: false, ...y.ticks}}};
  chart(parent, description, {type: 'scatter', data: {datasets: []}, options: {scales, events: []}, plugins: [cells]});
  const scale = add(parent, 'div', undefined, 'scale');
  add(scale, 'span', amount(low, unit, 3));
  add(scale, 'div').style.background = `linear-gradient(to right, ${palette.map(part => `rgb(${part})`)})`;
  add(scale, 'span', amount(high, unit, 3));
}

function extremes(values) {
  const known = values.filter(value => value !== null);
  return known.length ? [known.reduce((a, b) => Math.min(a, b)), known.reduce((a, b) => Math.max(a, b))] : [0, 1];
}

function finish() {
  add(section('Inputs'), 'pre', data.inputs);
  add(main, 'footer', `Thermocline ${data.version}. Charts by Chart.js (MIT licence).`);
}
