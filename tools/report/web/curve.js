// The page of a sizing curve: the store that each power needs, with every rule's point.

const stored = result.points.filter(point => point.volume_l > 0);
const storeless = result.points.find(point => point.volume_l === 0);
const days = result.reliability_percent < 100 ? `${result.reliability_percent} % of days` : 'every day';
const volumeAt = (point, level) => point.by_reliability.find(row => row.reliability_percent === level)?.volume_l ?? null;
const storeText = litres => litres > 0 ? amount(litres, 'l') : 'none';

function logarithmicAxis(name, unit, values) {
  const [low, high] = extremes(values.map(value => converted(value, unit)));
  const isRound = value => /^[125]\.000e/.test(value.toExponential(3));
  return axis(name, unit, {type: 'logarithmic', min: low / 1.25, max: high * 1.25,
    afterBuildTicks: scale => scale.ticks = scale.ticks.filter(tick => isRound(tick.value)), ticks: {callback: value => number(value)}});
}

function showCurve() {
  const along = volume => stored.map(point => ({x: point.power_kW, y: volume(point)})).filter(({y}) => y > 0);
  const place = design => ({x: design.power_kW, y: design.volume_l, name: design.rule});
  const rules = result.rules.filter(rule => rule.volume_l > 0);
  const least = Math.min(...stored.map(point => point.volume_l)) / 2;
  const datasets = [
    marks('As described', [{...place(result.given), name: undefined}], true, {pointRadius: 6, pointStyle: 'rectRot', borderColor: colour.green, backgroundColor: colour.green}),
    marks('Rules that hold', rules.filter(rule => rule.margin_percent >= 0 && rule.margin_percent !== null).map(place), true),
    marks('Rules that do not', rules.filter(rule => rule.margin_percent < 0 || rule.margin_percent === null).map(place), false),
    line(`Holds on ${days}`, along(point => point.volume_l), colour.ink, {borderWidth: 2.5, pointRadius: 2}),
    ...[[95, [2, 3]], [99.9, [7, 4]]].filter(([level]) => level !== result.reliability_percent).map(([level, borderDash]) =>
      line(`${level} %`, along(point => volumeAt(point, level)), colour.grey, {borderDash})),
    line('Ideal store', along(point => point.ideal_l > least ? point.ideal_l : 0), colour.orange),
    line('', along(point => point.demand_range?.[0]), '#56b4e940', {borderWidth: 0, csvLabel: '1 of 10 need less'}),
    line('8 of 10 need', along(point => point.demand_range?.[1]), '#56b4e940', {borderWidth: 0, fill: '-1'}),
  ].filter(set => set.data.length > 0);
  const all = datasets.flatMap(set => set.data);
  const scales = {x: logarithmicAxis('Power', 'kW', [...all.map(({x}) => x), result.mean_load_kW, storeless?.power_kW]), y: logarithmicAxis('Volume', 'l', all.map(({y}) => y))};
  const lines = [{x: result.mean_load_kW, label: 'Mean load', stroke: colour.grey}, ...storeless ? [{x: storeless.power_kW, label: 'No store', stroke: colour.grey}] : []];
  const parent = section('Volume against power', 'Designs above and to the right of the line hold. The ideal store has no mixing, loss or thermostat, and meets hourly means.');
  lineChart(parent, 'Volume against power', datasets, scales, {height: '28rem', plugins: [uprights(lines, 'kW'), pointNames]});
}

const margin = result.given.margin_percent;
begin({
  holds: null,
  word: 'The curve',
  sentence: `gives the store that each power needs to hold on ${days}.`,
  notes: [margin === null ? '' : `As described, store and source together have a margin of about ${signedPercent(margin, 0)}.`],
  plantNote: 'As it is described. Along the curve, the flows and the exchanger follow the power.',
});
if (stored.length > 0) showCurve();
table(section('The points'), ['Power', 'Store', 'Ideal store'], result.points.map(point =>
  [amount(point.power_kW, 'kW', 3), storeText(point.volume_l), point.ideal_l > 0 ? amount(point.ideal_l, 'l', 2) : 'none']));
if (result.rules.length > 0) {
  table(section('The rules', 'Each margin is that of store and source together, read off the curve.'), ['Rule', 'Power', 'Store', 'Margin'], result.rules.map(rule =>
    [rule.rule + (rule.outside_range ? ' (outside its range)' : ''), amount(rule.power_kW, 'kW', 3), storeText(rule.volume_l), signedPercent(rule.margin_percent, 0)]));
}
finish();
