// The page of a comparison: each rule's size against the one that is needed.

const isEnough = row => row.enough ?? row.verdict.holds;
const recommends = result.rows.some(row => 'enough' in row);
const neededOf = row => recommends ? row.margin.recommended : row.margin.required;
const neededWord = recommends ? 'Recommended' : 'Required';

function sizeBars(parent, name, unit, rows) {
  const given = holds => rows.map(row => isEnough(row) === holds ? converted(row.margin.given, unit) : null);
  const bars = (label, values, backgroundColor, stack) => ({label, data: values, backgroundColor, stack});
  const datasets = [
    bars('Holds', given(true), colour.blue, 'given'), bars('Fails', given(false), colour.red, 'given'),
    bars(neededWord, rows.map(row => converted(neededOf(row), unit)), '#a9b2bc', 'needed'),
  ];
  const caption = function(i) {
    const verdict = isEnough(rows[i]) ? 'holds' : 'FAILS';
    return [clipped(rows[i].name, Math.floor(this.chart.width / 20)), unit === 'l' && rows[i].power_kW !== null ? `${amount(rows[i].power_kW, 'kW', 3)}, ${verdict}` : verdict];
  };
  const scales = {x: axis(name, unit, {beginAtZero: true, stacked: true}), y: {stacked: true, grid: {display: false}, ticks: {autoSkip: false, callback: caption}}};
  const csv = () => [['Design', 'Verdict', titled('Power', 'kW'), titled(`Given ${name.toLowerCase()}`, unit), titled(neededWord, unit)],
    ...rows.map(row => [row.name, isEnough(row) ? 'holds' : 'fails', converted(row.power_kW, 'kW'), converted(row.margin.given, unit), converted(neededOf(row), unit)])];
  chart(parent, `${name} by each design`, {type: 'bar', data: {labels: rows.map(row => row.name), datasets}, options: {indexAxis: 'y', scales}}, csv, `${6 + 2.4 * rows.length}rem`);
}

const [holding, failing] = [true, false].map(verdict => result.rows.filter(row => isEnough(row) === verdict).map(row => row.name));
const exceptions = holding.length <= failing.length ? `: ${holding.join(', ')}` : `, which is all but ${failing.join(', ')}`;
const basis = result.rows.find(row => row.margin.basis)?.margin.basis;
begin({
  holds: failing.length === 0 || (holding.length > 0 ? null : false),
  word: `${holding.length} of ${result.rows.length}`,
  sentence: `designs hold${holding.length > 0 && failing.length > 0 ? exceptions : ''}.`,
  notes: [recommends ? basis && `A recommended size ${basis}.` : 'Each verdict is that of one run, and other draws or timings may give another.'],
  plantNote: 'As it is described. Each design gives it another volume and power.',
});
for (const [heading, name, unit] of [['Stores', 'Volume', 'l'], ['Exchangers without a store', 'Power', 'kW']]) {
  const rows = result.rows.filter(row => row.margin.unit === unit);
  if (rows.length > 0) sizeBars(section(heading, unit === 'l' && 'Each design\'s needed volume is for its own power.'), name, unit, rows);
}

const details = section('All designs', 'The margin by plant is that of store and source together; the other is that of the store at its own power.');
table(details, ['Design', 'Verdict', 'Margin by plant', 'Volume', 'Power', neededWord, 'Margin', 'Worst shortfall', 'Standing loss'], result.rows.map(row => [
  row.name + (row.outside_range ? ' (outside its range)' : ''), isEnough(row), signedPercent(row.plant_margin_percent, 0), amount(row.volume_l, 'l'), amount(row.power_kW, 'kW', 3), neededOf(row) === 0 ? 'any' : amount(neededOf(row), row.margin.unit),
  signedPercent(recommends ? row.recommended_margin_percent : row.margin_percent, 0), fixed(row.worst_shortfall_K, 'K'), amount(row.standing_loss_W, 'W', 3),
]));
remarks(details, 'Warnings about the designs', result.rows.flatMap(row => row.warnings.map(text => [row.name, text])), 'warnings');
remarks(details, 'Where there is no margin', result.rows.filter(row => row.margin.reason).map(row => [row.name, row.margin.reason]));
remarks(details, 'Not applied', result.not_applicable.map(rule => [rule.name, rule.reason]), 'note');
finish();
