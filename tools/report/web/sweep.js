// The page of a sweep: curves or a map over two axes of the reader's choice, with the others held.

const plainUnit = unit => ({degC: '°C', 1: ''})[unit] ?? unit;
const axes = data.axes.map((entry, index) => ({...entry, index, cells: entry.coordinates[0].values.length}));
const coordinates = axes.flatMap(owner => owner.coordinates.map(coordinate => ({...coordinate, owner, unit: plainUnit(coordinate.unit), isText: typeof coordinate.values[0] === 'string'})));
const isMarginJob = data.margin_path !== '';
const views = [
  isMarginJob ? {title: `${inWords(data.margin_path)}, ${data.recommends ? 'recommended' : 'required'}`, unit: data.margin_unit, values: data.required} :
    {title: 'Least margin', unit: 'K', values: data.margin, isSigned: true},
  ...data.figures.map(({title, unit, values}) => ({title: capitalised(title), unit: plainUnit(unit), values})),
];
const titleOf = view => titled(view.title, view.unit);

const labelOf = (coordinate, i) => coordinate.isText ? coordinate.values[i] : amount(coordinate.values[i], coordinate.unit, 6);
const labelOn = (owner, i) => coordinates.filter(coordinate => coordinate.owner === owner).map(coordinate => labelOf(coordinate, i)).join(', ');
const positions = coordinate => coordinate.values.map((value, i) => coordinate.isText ? i : value);
const cellAt = place => axes.reduce((cell, owner) => cell * owner.cells + place[owner.index], 0);

/** Whether each value is the same multiple of the one before, over a range that a linear axis would squash. */
function isLogarithmic({values, isText}) {
  if (isText || values.length < 4 || !values.every(value => value > 0)) return false;
  const [least, most] = extremes(values);
  return most > 8 * least && values.slice(1).every((value, i) => Math.abs(value / values[i] / (values[1] / values[0]) - 1) < 0.02);
}

function axisFor(coordinate, byPlace = coordinate.isText) {
  const label = i => coordinate.isText ? coordinate.values[i] : number(converted(coordinate.values[i], coordinate.unit));
  const ticks = byPlace ? {precision: 0, callback: i => i in coordinate.values ? label(i) : ''} : {};
  const scale = axis(inWords(coordinate.path), coordinate.unit, {ticks, type: !byPlace && isLogarithmic(coordinate) ? 'logarithmic' : 'linear'});
  const valueAt = i => coordinate.isText ? coordinate.values[Math.round(i)] : converted(coordinate.values[Math.round(i)], coordinate.unit);
  return byPlace ? {...scale, unit: '', csvValue: valueAt, describe: label} : scale;
}

function isOrdered(coordinate) {
  const rises = coordinate.values.slice(1).map((value, i) => value > coordinate.values[i]);
  return !coordinate.isText && rises.every(rise => rise === rises[0]);
}

function curves(parent, view, x, other, cellOf) {
  const xs = positions(x);
  const datasets = [];
  const failing = [];
  for (let j = 0; j < (other ? other.cells : 1); j++) {
    const points = xs.map((at, i) => ({x: at, y: view.values[cellOf(i, j)]}));
    failing.push(...points.filter((point, i) => data.holds[cellOf(i, j)] === 0));
    const label = other ? `${inWords(other.name)}: ${labelOn(other, j)}` : 'Cases';
    datasets.push(line(label, points, series[j], {showLine: isOrdered(x), pointRadius: xs.length > 60 && isOrdered(x) ? 0 : 2, order: 1}));
  }
  if (view.isSigned) datasets.push(line('', extremes(xs).map(at => ({x: at, y: 0})), colour.ink, {borderDash: [5, 4], borderWidth: 1}));
  if (!isMarginJob) datasets.push(marks('Fails', failing, false, {borderWidth: 1}));
  lineChart(parent, titleOf(view), datasets, {x: axisFor(x), y: axis(view.title, view.unit)}, {height: '22rem'});
}

function map(parent, view, x, y, cellOf) {
  const byPlace = coordinate => !isOrdered(coordinate) || coordinate.values.length <= series.length || isLogarithmic(coordinate);
  const centres = coordinate => coordinate.values.map((value, i) => byPlace(coordinate) ? i : value);
  const holds = (i, j) => data.holds[cellOf(i, j)];
  const differ = (a, b) => a !== null && b !== null && a !== b;
  function markFailures(context, xs, ys) {
    context.beginPath();
    const failing = new Path2D();
    const segment = (x1, y1, x2, y2) => { context.moveTo(x1, y1); context.lineTo(x2, y2); };
    for (let i = 0; i + 1 < xs.length; i++) {
      for (let j = 0; j + 1 < ys.length; j++) {
        if (holds(i, j) === 0) failing.rect(xs[i], ys[j], xs[i + 1] - xs[i], ys[j + 1] - ys[j]);
        if (i > 0 && differ(holds(i, j), holds(i - 1, j))) segment(xs[i], ys[j], xs[i], ys[j + 1]);
        if (j > 0 && differ(holds(i, j), holds(i, j - 1))) segment(xs[i], ys[j], xs[i + 1], ys[j]);
      }
    }
    Object.assign(context, {strokeStyle: colour.red, lineWidth: 2.5, lineCap: 'square'});
    context.stroke();
    context.clip(failing);
    const reach = Math.abs(ys.at(-1) - ys[0]);
    const stripes = new Path2D();
    for (let x = Math.min(xs[0], xs.at(-1)) - reach; x < Math.max(xs[0], xs.at(-1)); x += 12) stripes.addPath(new Path2D(`M${x} ${Math.max(ys[0], ys.at(-1))}l${reach} ${-reach}`));
    for (const [strokeStyle, lineWidth] of [['#fff', 3.5], [colour.red, 2]]) Object.assign(context, {strokeStyle, lineWidth}).stroke(stripes);
  }
  const [low, high] = extremes(view.values);
  add(parent, 'p', 'Cases with red stripes fail, and grey ones have no value.', 'note lead');
  heatMap(parent, `${titleOf(view)} as a map`, {
    x: axisFor(x, byPlace(x)), y: axisFor(y, byPlace(y)), xEdges: edges(centres(x)), yEdges: edges(centres(y)), value: (i, j) => view.values[cellOf(i, j)],
    overlay: markFailures, worse: view.isSigned ? Math.min : Math.max, colours: {title: view.title, unit: view.unit, palette: viridis, low, high}, height: '19rem',
  });
}

/** Two paths of one sample. */
function cloud(parent, x, y, cellOf) {
  const [xs, ys] = [positions(x), positions(y)];
  const points = holds => xs.map((at, i) => ({x: at, y: ys[i]})).filter((point, i) => data.holds[cellOf(i, i)] === holds);
  const small = {pointRadius: xs.length > 500 ? 2 : 4, borderWidth: 1};
  lineChart(parent, 'Cases that hold and fail', [marks('Holds', points(1), true, small), marks('Fails', points(0), false, small)], {x: axisFor(x), y: axisFor(y)}, {height: '22rem'});
}

function chooser(parent, title, options, chosen, choose) {
  const select = add(add(parent, 'label', title), 'select');
  for (const option of options) add(select, 'option', option);
  select.selectedIndex = chosen;
  select.addEventListener('change', () => choose(select.selectedIndex));
}

function explore(parent, state) {
  clearCharts(parent);
  const x = coordinates[state.x];
  const y = state.y === state.x ? undefined : coordinates[state.y];
  const paths = coordinates.map(coordinate => inWords(coordinate.path));
  if (paths.length > 1) {
    chooser(parent, 'Across', paths, state.x, chosen => explore(parent, {...state, x: chosen, y: chosen === state.y ? state.x : state.y}));
    chooser(parent, 'Against', paths.map((path, i) => i === state.x ? 'nothing' : path), state.y, chosen => explore(parent, {...state, y: chosen}));
  }
  for (const owner of axes.filter(candidate => candidate !== x.owner && candidate !== y?.owner)) {
    chooser(parent, inWords(owner.name), Array.from({length: owner.cells}, (unused, i) => labelOn(owner, i)), state.place[owner.index],
        chosen => explore(parent, {...state, place: state.place.map((at, i) => i === owner.index ? chosen : at)}));
  }
  if (views.length > 1) chooser(parent, 'Show', views.map(titleOf), state.view, chosen => explore(parent, {...state, view: chosen}));
  const view = views[state.view];
  const cellOf = (i, j) => cellAt(state.place.map((at, index) => index === x.owner.index ? i : index === y?.owner.index ? j : at));
  if (y?.owner === x.owner) {
    curves(parent, view, x, undefined, cellOf);
    return cloud(parent, x, y, cellOf);
  }
  if (!y || y.owner.cells <= series.length) curves(parent, view, x, y?.owner, cellOf);
  if (y) map(parent, view, x, y, cellOf);
}

const caseText = at => Object.entries(at).map(([path, value]) => `${inWords(path)}: ${writtenAmount(value)}`).join(', ') || 'All cases';

/** Over the first path that has numbers, with a curve for each setting of the others. */
function riskCurves(parent, shortfall) {
  const varies = coordinate => coordinate.path in shortfall[0].at && coordinate.values.length > 1;
  const x = coordinates.find(coordinate => varies(coordinate) && !coordinate.isText) ?? coordinates.find(varies);
  if (!x) return;
  const groups = new Map();
  for (const risk of shortfall) {
    const others = Object.entries(risk.at).filter(([path]) => !x.owner.coordinates.some(coordinate => coordinate.path === path));
    const name = others.length > 0 ? caseText(Object.fromEntries(others)) : 'Chance of a shortfall';
    groups.set(name, [...groups.get(name) ?? [], {...risk, x: x.isText ? x.values.indexOf(risk.at[x.path]) : parseFloat(risk.at[x.path])}]);
  }
  const datasets = [...groups].slice(0, series.length).flatMap(([name, risks], i) => {
    const points = key => risks.map(risk => ({x: risk.x, y: risk[key] === null ? null : 100 * risk[key]})).sort((a, b) => a.x - b.x);
    const bound = (key, more) => line('', points(key), `${series[i]}25`, {borderWidth: 0, csvLabel: `${name}, ${key}`, ...more});
    return [line(name, points('probability'), series[i], {pointRadius: 3}), bound('low'), bound('high', {fill: '-1'})];
  });
  lineChart(parent, 'Chance of a shortfall', datasets, {x: axisFor(x), y: axis('Chance of a shortfall', '%', {min: 0, suggestedMax: 10})}, {height: '20rem'});
}

function showReliability({seeds, target_percent: target, shortfall, required}) {
  const percent = share => share === null ? '–' : `${(100 * share).toFixed(1)} %`;
  const parent = section('Chance of a shortfall', `The share of ${seeds} seeds whose run has a cold tap, with its 95 % interval.`);
  if (shortfall.length > 1) riskCurves(parent, shortfall);
  table(parent, ['Case', 'Chance', 'From', 'To'], shortfall.map(risk => [caseText(risk.at), percent(risk.probability), percent(risk.low), percent(risk.high)]));
  if (required.length === 0) return;
  table(section(`Required for a reliability of ${number(target)} %`), ['Case', 'Required'],
      required.map(size => [caseText(size.at), size.value === null ? 'more than any tried' : amount(size.value, size.unit)]));
}

const sizes = result.reliability?.required ?? [];
const reliableSize = sizes.length === 1 && sizes[0].value !== null ? ` ${amount(sizes[0].value, sizes[0].unit)} holds for ${number(result.reliability.target_percent)} % of the seeds.` : '';
begin({
  holds: result.holding === result.cases || (result.holding > 0 ? null : false),
  word: `${number(result.holding, 12)} of ${number(result.cases, 12)}`,
  sentence: `cases hold.${reliableSize}`,
  warnings: [...result.warnings, ...result.errors > 0 ? [`${result.errors} could not be run; the first is ${result.first_error}`] : []],
  plantNote: 'As the first case has it.',
});
if (result.reliability) showReliability(result.reliability);
explore(add(section('Cases', data.thinned && 'Long axes are thinned. A point shows the worst of the cases that it stands for; of a sample, a part is shown.'), 'div'),
    {view: 0, x: 0, y: Math.min(axes.length > 1 ? axes[0].coordinates.length : 1, coordinates.length - 1), place: axes.map(() => 0)});
if (result.audit.cases > 0) {
  const audit = result.audit;
  table(section('Audit', 'A seeded sample of the cases, run again on CVODE.'), ['Finding', 'Value'], [
    ['Cases', audit.cases],
    ['Largest difference in margin', amount(audit.max_margin_difference_K, 'K', 2)],
    ['Largest difference in supplied heat', amount(audit.max_supplied_difference_percent, '%', 2)],
    ...(isMarginJob ? [['Largest difference in the required value', amount(audit.max_required_difference_percent, '%', 2)]] : []),
    ['Verdicts that flip', audit.flipped_cases.length],
  ]);
}
finish();
