// The page of a sweep: curves or a map over two axes of the reader's choice, with the others held.

const axes = data.axes.map((entry, index) => ({...entry, index, cells: entry.coordinates[0].values.length}));
const coordinates = axes.flatMap(owner => owner.coordinates.map(coordinate => ({...coordinate, owner, isText: typeof coordinate.values[0] === 'string'})));
const isMarginJob = data.margin_path !== '';
const views = [
  isMarginJob ? {title: `${data.recommends ? 'Recommended' : 'Required'} ${data.margin_path}`, unit: data.margin_unit, values: data.required} :
    {title: 'Least margin', unit: 'K', values: data.margin, isSigned: true},
  ...data.figures.map(({title, unit, values}) => ({title: title[0].toUpperCase() + title.slice(1), unit: {degC: '°C', 1: ''}[unit] ?? unit, values})),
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
  const label = i => coordinate.isText ? coordinate.values[i] : number(coordinate.values[i]);
  const ticks = byPlace ? {precision: 0, callback: i => i in coordinate.values ? label(i) : ''} : {};
  return axis(titled(coordinate.path, coordinate.unit), {ticks, type: !byPlace && isLogarithmic(coordinate) ? 'logarithmic' : 'linear'});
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
    const label = other ? `${other.name} = ${labelOn(other, j)}` : 'Cases';
    datasets.push(line(label, points, series[j], {showLine: isOrdered(x), pointRadius: xs.length > 60 && isOrdered(x) ? 0 : 2, order: 1}));
  }
  if (view.isSigned) datasets.push(line('', extremes(xs).map(at => ({x: at, y: 0})), colour.ink, {borderDash: [5, 4], borderWidth: 1}));
  if (!isMarginJob) datasets.push(marks('Fails', failing, false, {borderWidth: 1}));
  lineChart(parent, titleOf(view), datasets, {x: axisFor(x), y: axis(titleOf(view))}, '24rem');
}

function map(parent, view, x, y, cellOf) {
  const byPlace = coordinate => !isOrdered(coordinate) || coordinate.values.length <= series.length || isLogarithmic(coordinate);
  const centres = coordinate => coordinate.values.map((value, i) => byPlace(coordinate) ? i : value);
  const holds = (i, j) => data.holds[cellOf(i, j)];
  const differ = (a, b) => a !== null && b !== null && a !== b;
  function outline(context, xs, ys) {
    context.beginPath();
    const segment = (x1, y1, x2, y2) => { context.moveTo(x1, y1); context.lineTo(x2, y2); };
    for (let i = 0; i + 1 < xs.length; i++) {
      for (let j = 0; j + 1 < ys.length; j++) {
        if (i > 0 && differ(holds(i, j), holds(i - 1, j))) segment(xs[i], ys[j], xs[i], ys[j + 1]);
        if (j > 0 && differ(holds(i, j), holds(i, j - 1))) segment(xs[i], ys[j], xs[i + 1], ys[j]);
      }
    }
    Object.assign(context, {strokeStyle: '#000', lineWidth: 2, lineCap: 'square'});
    context.stroke();
  }
  const [least, most] = extremes(view.values);
  const reach = Math.max(-least, most);
  add(parent, 'p', `${titleOf(view)}. The black line parts the cases that hold from those that fail; grey has no value.`, 'note');
  heatMap(parent, titleOf(view), {
    x: axisFor(x, byPlace(x)), y: axisFor(y, byPlace(y)), xEdges: edges(centres(x)), yEdges: edges(centres(y)),
    value: (i, j) => view.values[cellOf(i, j)], unit: view.unit, outline,
    ...(!view.isSigned ? {palette: viridis, low: least, high: most, worse: Math.max} : {palette: diverging, low: -reach, high: reach}),
  });
}

/** Two paths of one sample. */
function cloud(parent, x, y, cellOf) {
  const [xs, ys] = [positions(x), positions(y)];
  const points = holds => xs.map((at, i) => ({x: at, y: ys[i]})).filter((point, i) => data.holds[cellOf(i, i)] === holds);
  const small = {pointRadius: xs.length > 500 ? 2 : 4, borderWidth: 1};
  lineChart(parent, 'Cases that hold and fail', [marks('Holds', points(1), true, small), marks('Fails', points(0), false, small)], {x: axisFor(x), y: axisFor(y)}, '24rem');
}

function chooser(parent, title, options, chosen, choose) {
  const select = add(add(parent, 'label', title), 'select');
  for (const option of options) add(select, 'option', option);
  select.selectedIndex = chosen;
  select.addEventListener('change', () => choose(select.selectedIndex));
}

function explore(parent, state) {
  for (const canvas of parent.querySelectorAll('canvas')) Chart.getChart(canvas).destroy();
  parent.replaceChildren();
  const x = coordinates[state.x];
  const y = state.y === state.x ? undefined : coordinates[state.y];
  const paths = coordinates.map(coordinate => coordinate.path);
  if (paths.length > 1) {
    chooser(parent, 'Across', paths, state.x, chosen => explore(parent, {...state, x: chosen, y: chosen === state.y ? state.x : state.y}));
    chooser(parent, 'Against', paths.map((path, i) => i === state.x ? 'nothing' : path), state.y, chosen => explore(parent, {...state, y: chosen}));
  }
  for (const owner of axes.filter(candidate => candidate !== x.owner && candidate !== y?.owner)) {
    chooser(parent, owner.name, Array.from({length: owner.cells}, (unused, i) => labelOn(owner, i)), state.place[owner.index],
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

function showReliability({seeds, target_percent: target, shortfall, required}) {
  const where = at => Object.entries(at).map(([path, value]) => `${path} = ${value}`).join(', ') || 'all cases';
  const percent = share => share === null ? '–' : `${(100 * share).toFixed(1)} %`;
  table(section('Chance of a shortfall', `Over ${seeds} seeds, with its 95 % interval.`), ['Case', 'Chance', 'From', 'To'],
      shortfall.map(risk => [where(risk.at), percent(risk.probability), percent(risk.low), percent(risk.high)]));
  if (required.length === 0) return;
  table(section(`Required for a reliability of ${number(target)} %`), ['Case', 'Required'], required.map(size => [where(size.at), amount(size.value, size.unit, 5)]));
}

begin(`${number(result.holding, 12)} of ${number(result.cases, 12)}`, result.holding === result.cases ? 'holds' : 'fails', 'cases hold.');
if (result.errors > 0) warnings(main, [`${result.errors} could not be run; the first is ${result.first_error}`]);
explore(add(section('Cases', data.thinned && 'Long axes are thinned. A point shows the worst of the cases that it stands for; of a sample, a part is shown.'), 'div'),
    {view: 0, x: 0, y: Math.min(axes.length > 1 ? axes[0].coordinates.length : 1, coordinates.length - 1), place: axes.map(() => 0)});
if (result.reliability) showReliability(result.reliability);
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
