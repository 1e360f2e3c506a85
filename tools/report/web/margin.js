// The page of a margin search.

const size = (value, digits = 6) => amount(value, result.unit, digits);
const varied = inWords(result.vary);

function marginClause(percent, decimals) {
  const failsAnyway = percent > 0 && !(result.enough ?? result.holds);
  return failsAnyway ? 'the given value fails all the same' : `a margin of ${signedPercent(percent, decimals)}`;
}

function finding() {
  if (result.recommended > 0) {
    const margin = marginClause(result.recommended_margin_percent, result.demand_kind === 'event' ? 1 : 0);
    return `, and ${size(result.recommended)} is recommended: ${margin}. That size ${result.basis}.`;
  }
  if (result.reason) return `; ${result.reason}.`;
  if (result.recommended === 0) return `; any size ${result.basis}.`;
  return `, and ${size(result.required, 4)} is required in this one run: ${marginClause(result.margin_percent)}.`;
}

function furtherFindings() {
  const ordinary = result.recommended_if_ordinary;
  const dark = result.without_sun?.['recommended' in result ? 'recommended' : 'required'];
  const range = result.demand_range;
  const whose = result.demand?.pattern === 'like' ? 'years that the record leaves open' : 'such buildings';
  return [
    range && `8 of 10 ${whose} need ${range[1] === null ? `${size(range[0])} or more` : span(range, result.unit, 6)}.`,
    result.recommended_kW && `The sources then give ${amount(result.recommended_kW, 'kW', 3)} at most.`,
    ordinary !== undefined && `Ordinary tanks, as they are sold, ${ordinary === null ? 'last at no size' : `need about ${size(ordinary)}`}.`,
    dark !== undefined && `With no sun at all, ${dark > 0 ? `it needs ${size(dark, 4)}` : `${dark === 0 ? 'any' : 'no'} size holds`}.`,
  ];
}

const landmarks = [['Given', result.given, colour.ink], ['Required', result.required, '#9a6a00'], ['Recommended', result.recommended, '#007a58']]
    .filter(([, value]) => value > 0).map(([name, x, stroke]) => ({x, stroke, label: `${name} ${size(x, 4)}`}));

function sizeChart(parent, description, datasets, y) {
  const [low, high] = extremes([...landmarks, ...datasets.flatMap(set => set.data)].map(point => converted(point.x, result.unit)));
  const room = (high - low) / 25;
  const x = axis(varied, result.unit, {min: Math.max(0, low - room), max: high + room, ticks: {includeBounds: false}});
  lineChart(parent, description, datasets, {x, y}, {height: '20rem', plugins: [uprights(landmarks, result.unit)]});
}

function showCurve() {
  const note = 'How far the supply stays above what the taps need, at the worst moment of this one run, on the solver fast.';
  sizeChart(section('The margin at each size', note), 'Least margin against size', [
    line('Least margin', data.curve, colour.blue, {pointRadius: 2, order: 1}),
    line('', [data.curve[0], data.curve.at(-1)].map(({x}) => ({x, y: 0})), colour.grey, {borderWidth: 1, order: 2}),
    marks('Fails', data.curve.filter(point => !point.holds), false),
  ], axis('Least margin', 'K', {grace: '10%'}));
}

function showReliability() {
  const rows = result.by_reliability.filter(row => row.size > 0 && row.reliability_percent < 100);
  const point = (x, row) => ({x, y: Number((100 - row.reliability_percent).toPrecision(9))});
  const parent = section('Cold days at each size', `From ${number(result.sampled_days, 9)} days of random draws.`);
  const [least, most] = extremes(rows.map(row => point(0, row).y));
  const afterBuildTicks = scale => {
    scale.ticks = [0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100].filter(value => value >= scale.min && value <= scale.max).map(value => ({value}));
  };
  sizeChart(parent, 'Cold days against size', [
    line('Days with a cold tap', rows.map(row => point(row.size, row)), colour.blue, {pointRadius: 4}),
    ...rows.map((row, i) => line(i ? '' : '95 % interval', row.range.map(x => point(x, row)), colour.sky, {borderWidth: 5, order: 1, csvLabel: '95 % interval'})),
  ], axis('Cold days', '%', {type: 'logarithmic', min: least / 4, max: 2 * most, afterBuildTicks, ticks: {callback: share => number(share)}}));
  table(parent, ['Days that hold', 'Size', '95 % interval'],
      result.by_reliability.map(row => [`${row.reliability_percent} %`, size(row.size), row.range ? span(row.range, result.unit, 6) : '–']));
}

function showMonths() {
  const months = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
  table(section('When the cold days fall', 'Roughly, in per cent of each month\'s days, at the recommended size.'), months,
      [result.cold_share_by_month.map(share => (100 * share).toFixed(1))]);
}

function showAllowances() {
  let reached = result.required ?? 0;
  const change = value => `${value < 0 ? '−' : '+'}${number(Math.abs(value) * shownUnit(result.unit).factor, 3)} ${shownUnit(result.unit).name}`;
  const steps = [
    {name: 'Required', from: 0, to: reached, text: size(result.required, 4), fill: colour.orange},
    ...result.allowances.map(({cause, amount: value}) => ({name: capitalised(cause), from: reached, to: reached += value, text: change(value), fill: colour.sky}))
        .filter(({from, to}) => Math.abs(to - from) >= 5e-4 * result.recommended),
    {name: 'Recommended', from: 0, to: result.recommended, text: size(result.recommended), fill: colour.green},
  ];
  const bars = steps.map(({from, to}) => [converted(from, result.unit), converted(to, result.unit)]);
  const x = axis(varied, result.unit, {beginAtZero: true});
  const configuration = {
    type: 'bar',
    data: {labels: steps.map(step => [step.name, step.text]), datasets: [{data: bars, backgroundColor: steps.map(step => step.fill), minBarLength: 2}]},
    options: {indexAxis: 'y', scales: {x, y: {grid: {display: false}, ticks: {autoSkip: false}}}, plugins: {legend: {display: false}, tooltip: {enabled: false}}},
  };
  const note = `Each allowance covers something that one run cannot show. The recommendation lies within ${span(result.recommended_range, result.unit, 6)}.`;
  chart(section('From required to recommended', note), 'Allowances', configuration,
      () => [['Step', titled('From', result.unit), titled('To', result.unit)], ...steps.map((step, i) => [step.name, ...bars[i]])], `${4 + 2.5 * steps.length}rem`);
}

begin({holds: result.enough ?? result.holds, sentence: `${varied} is ${size(result.given, 5)}${finding()}`, notes: furtherFindings()});
if (result.by_reliability?.some(row => row.size > 0)) showReliability();
if (result.cold_share_by_month?.some(share => share > 0)) showMonths();
if (data.curve.length > 1) showCurve();
if (result.recommended > 0) showAllowances();
if (result.grids.length > 0) {
  const error = result.grid_error === null ? '' : `The grid error at ${result.grids[0].nodes} nodes is about ${size(result.grid_error, 2)}.`;
  table(section('Finer grids', error), ['Nodes', 'Required'], result.grids.map(grid => [grid.nodes, size(grid.required, 4)]));
}
finish();
