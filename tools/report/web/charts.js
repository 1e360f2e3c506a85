// Charts on Chart.js, each of which can be saved. An axis has a unit, and converts the points that are drawn on it.

// Okabe and Ito's colours, which stay apart for colour-blind readers. Red is kept for what fails.
const colour = {blue: '#0072b2', red: '#c8321e', orange: '#e69f00', green: '#009e73', sky: '#56b4e9', purple: '#7b52ab', ink: '#1c2530', grey: '#7d8793'};
const series = [colour.blue, colour.orange, colour.green, colour.purple, colour.sky, colour.ink, '#9a9a2e', colour.grey];
const viridis = [[68, 1, 84], [59, 82, 139], [33, 145, 140], [94, 201, 98], [253, 231, 37]];
const coldToHot = [[33, 78, 165], [110, 170, 220], [238, 236, 228], [245, 160, 100], [178, 24, 32]];

Chart.defaults.animation = false;
Chart.defaults.color = '#39444f';
Chart.defaults.font.family = 'system-ui, sans-serif';
Chart.defaults.locale = 'en-US';
Chart.defaults.maintainAspectRatio = false;
Chart.defaults.plugins.legend.labels.boxWidth = 14;
Chart.defaults.plugins.legend.labels.filter = item => Boolean(item.text);
Chart.defaults.elements.line.borderWidth = 1.5;

function axis(name, unit = '', more = {}) {
  return {type: 'linear', unit, title: {display: true, text: titled(name, unit)}, grid: {color: '#e8ebee'}, ...more};
}

/** A spreadsheet would take text that starts with one of these signs for a formula. */
function csvText(rows) {
  const cell = value => typeof value === 'string' ? `"${value.replace(/^(?=\s*[=+\-@])/, '\'').replaceAll('"', '""')}"` :
    (isMissing(value) ? '' : Number(value.toPrecision(10)));
  return rows.map(row => `${row.map(cell).join(',')}\r\n`).join('');
}

function download(name, blob) {
  const link = Object.assign(document.createElement('a'), {download: name.replace(/[^\p{L}\p{N}.]+/gu, '-'), href: URL.createObjectURL(blob)});
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

const whiteGround = {
  id: 'ground',
  beforeDraw({ctx, width, height}) {
    ctx.save();
    ctx.fillStyle = '#fff';
    ctx.fillRect(0, 0, width, height);
    ctx.restore();
  },
};

/** `rows` gives the table that is saved as CSV. */
function chart(parent, description, configuration, rows, height) {
  const figure = add(parent, 'figure');
  // Its headings go into the figure, which print keeps in one piece.
  while (figure.previousElementSibling?.matches('h2, h3, .lead')) figure.prepend(figure.previousElementSibling);
  const frame = add(figure, 'div', undefined, 'chart');
  if (height) frame.style.height = height;
  const canvas = add(frame, 'canvas');
  canvas.setAttribute('role', 'img');
  canvas.setAttribute('aria-label', description);
  const saving = add(figure, 'div', 'Save as', 'saving');
  button(saving, 'image', () => canvas.toBlob(blob => download(`${description}.png`, blob)));
  button(saving, 'CSV', () => download(`${description}.csv`, new Blob(['\ufeff', csvText(rows())], {type: 'text/csv'})));
  return new Chart(canvas, {...configuration, plugins: [whiteGround, ...configuration.plugins ?? []]});
}

function clearCharts(parent) {
  for (const canvas of parent.querySelectorAll('canvas')) Chart.getChart(canvas).destroy();
  parent.replaceChildren();
}

function line(label, points, stroke, more = {}) {
  return {label, data: points, showLine: true, pointRadius: 0, borderColor: stroke, backgroundColor: stroke, ...more};
}

/** Points that differ in shape as well as in colour. */
function marks(label, points, holds, more = {}) {
  const stroke = holds ? colour.blue : colour.red;
  return {label, data: points, pointStyle: holds ? 'circle' : 'crossRot', pointRadius: 4, borderWidth: 2, borderColor: stroke, backgroundColor: stroke, ...more};
}

const csvTitle = scale => scale.csvTitle ?? scale.title.text;
const csvValue = (scale, value) => scale.csvValue?.(value) ?? value;

/** A dataset with no label is left out of the legend, and out of the CSV too unless it has a `csvLabel`. */
function lineChart(parent, description, datasets, scales, {height, plugins} = {}) {
  const shown = datasets.map(set => ({...set, data: set.data.map(point => ({...point, x: converted(point.x, scales.x.unit), y: converted(point.y, scales.y.unit)}))}));
  const rows = () => [['Series', csvTitle(scales.x), csvTitle(scales.y)], ...shown.filter(set => set.label || set.csvLabel).flatMap(set =>
    set.data.filter(point => point.y !== null).map(point => [point.name ?? (set.label || set.csvLabel), csvValue(scales.x, point.x), csvValue(scales.y, point.y)]))];
  const options = {scales, interaction: {mode: 'nearest', intersect: false}, plugins: {tooltip: {callbacks: {
    label: ({dataset, raw}) => `${raw.name ?? (dataset.label || dataset.csvLabel || '')} ${number(raw.y)} at ${scales.x.describe?.(raw.x) ?? number(raw.x)}`,
  }}}};
  return chart(parent, description, {type: 'scatter', data: {datasets: shown}, options, plugins}, rows, height);
}

/** Draws upright lines, each {x, label, stroke}, whose labels keep clear of each other. */
function uprights(lines, unit = '') {
  return {
    id: 'uprights',
    afterDatasetsDraw({ctx, scales, chartArea: {left, right, top, bottom}}) {
      const taken = [];
      ctx.save();
      ctx.font = '600 11px system-ui, sans-serif';
      const visible = lines.map(each => ({...each, x: scales.x.getPixelForValue(converted(each.x, unit))})).filter(({x}) => x >= left - 0.5 && x <= right + 0.5);
      ctx.setLineDash([4, 3]);
      for (const {x, stroke} of visible) {
        ctx.strokeStyle = stroke;
        ctx.stroke(new Path2D(`M${x} ${top}V${bottom}`));
      }
      for (const {x, label, stroke} of visible.filter(each => each.label)) {
        const width = ctx.measureText(label).width + 6;
        const box = {x: x + 2 + width > right ? x - 2 - width : x + 2, y: bottom - 18, width};
        while (taken.some(other => other.y === box.y && other.x < box.x + width && box.x < other.x + other.width)) box.y -= 16;
        taken.push(box);
        ctx.fillStyle = '#ffffffe0';
        ctx.fillRect(box.x, box.y, width, 15);
        ctx.fillStyle = stroke;
        ctx.fillText(label, box.x + 3, box.y + 11);
      }
      ctx.restore();
    },
  };
}

/** Writes each point's name beside it, and lower down where that place is taken. */
const pointNames = {
  id: 'names',
  afterDatasetsDraw(drawn) {
    const {ctx, chartArea} = drawn;
    const taken = [];
    ctx.save();
    ctx.fillStyle = colour.ink;
    drawn.data.datasets.forEach((dataset, i) => dataset.data.forEach(({name}, k) => {
      if (!name || !drawn.isDatasetVisible(i)) return;
      const point = drawn.getDatasetMeta(i).data[k];
      const width = ctx.measureText(name).width;
      const box = {x: point.x + 8 + width > chartArea.right ? point.x - 8 - width : point.x + 8, y: point.y + 4, width};
      while (taken.some(other => Math.abs(other.y - box.y) < 12 && other.x < box.x + width && box.x < other.x + other.width)) box.y += 12;
      taken.push(box);
      ctx.fillText(name, box.x, box.y);
    }));
    ctx.restore();
  },
};

function shade(palette, share) {
  const place = Math.min(Math.max(share, 0), 1) * (palette.length - 1);
  const low = Math.min(Math.floor(place), palette.length - 2);
  return `rgb(${palette[low].map((part, i) => Math.round(part + (palette[low + 1][i] - part) * (place - low)))})`;
}

function extremes(values) {
  const known = values.filter(value => !isMissing(value));
  return known.length ? [known.reduce((a, b) => Math.min(a, b)), known.reduce((a, b) => Math.max(a, b))] : [0, 1];
}

/** The edges of cells round the given centres. */
function edges(centres) {
  if (centres.length === 1) return [centres[0] - 0.5, centres[0] + 0.5];
  const inner = centres.slice(1).map((centre, i) => (centre + centres[i]) / 2);
  return [2 * centres[0] - inner[0], ...inner, 2 * centres.at(-1) - inner.at(-1)];
}

/** The colour scale is an axis on the right, so that it has round ticks and is saved with the image. */
function colourScale({title, unit, palette, low, high}) {
  const barWidth = 12;
  const scale = axis(title, unit, {position: 'right', min: converted(low, unit), max: converted(high > low ? high : low + 1, unit),
    grid: {display: false, drawBorder: false}, border: {display: false}, ticks: {includeBounds: false, padding: barWidth + 2, maxTicksLimit: 7}});
  const draw = (ctx, {right, top, bottom}) => {
    const gradient = ctx.createLinearGradient(0, bottom, 0, top);
    palette.forEach((part, i) => gradient.addColorStop(i / (palette.length - 1), `rgb(${part})`));
    ctx.fillStyle = gradient;
    ctx.fillRect(right + 6, top, barWidth, bottom - top);
  };
  return {scale, draw};
}

/** Chart.js draws the axes, and this fills the cells. `overlay` may draw on top, given the cells' edges in pixels. */
function heatMap(parent, description, {x, y, xEdges, yEdges, value, colours, overlay, worse = Math.min, plugins = [], height}) {
  const [across, up] = [xEdges.map(edge => converted(edge, x.unit)), yEdges.map(edge => converted(edge, y.unit))];
  const bar = colourScale(colours);
  const cells = {
    id: 'cells',
    beforeDatasetsDraw({ctx, scales, chartArea}) {
      const xs = across.map(edge => Math.round(scales.x.getPixelForValue(edge)));
      const ys = up.map(edge => Math.round(scales.y.getPixelForValue(edge)));
      ctx.save();
      bar.draw(ctx, chartArea);
      ctx.beginPath();
      ctx.rect(chartArea.left, chartArea.top, chartArea.width, chartArea.height);
      ctx.clip();
      for (let j = 0; j + 1 < ys.length; j++) {
        let hidden = null;  // the worst of the cells that are narrower than a pixel
        for (let i = 0; i + 1 < xs.length; i++) {
          const cell = hidden === null ? value(i, j) : worse(hidden, value(i, j) ?? hidden);
          hidden = xs[i + 1] === xs[i] ? cell : null;
          ctx.fillStyle = cell === null ? '#b8bec5' : shade(colours.palette, (cell - colours.low) / (colours.high - colours.low || 1));
          ctx.fillRect(xs[i], ys[j], xs[i + 1] - xs[i], ys[j + 1] - ys[j]);
        }
      }
      overlay?.(ctx, xs, ys, chartArea);
      ctx.restore();
    },
  };
  const fitted = (scale, all) => ({min: Math.min(all[0], all.at(-1)), max: Math.max(all[0], all.at(-1)), ...scale, grid: {display: false}, ticks: {includeBounds: false, ...scale.ticks}});
  const middles = (scale, all) => all.slice(1).map((edge, i) => csvValue(scale, (edge + all[i]) / 2));
  const rows = () => [[csvTitle(x), csvTitle(y), titled(colours.title, colours.unit)],
    ...middles(x, across).flatMap((a, i) => middles(y, up).map((b, j) => [a, b, converted(value(i, j), colours.unit)]))];
  const options = {scales: {x: fitted(x, across), y: fitted(y, up), yColours: bar.scale}, events: [], layout: {padding: {top: 8}}, plugins: {legend: {display: false}}};
  return chart(parent, description, {type: 'scatter', data: {datasets: []}, options, plugins: [cells, ...plugins]}, rows, height);
}
