// The pages of a margin search, and of a comparison of several.

function sizeBars(parent, title, rows) {
  const datasets = [
    {label: 'Given', data: rows.map(row => row.given), backgroundColor: colour.blue},
    {label: 'Required', data: rows.map(row => row.required), backgroundColor: colour.orange},
  ];
  if (rows.some(row => 'recommended' in row)) {
    datasets.splice(1, 0, {label: 'Recommended', data: rows.map(row => row.recommended), backgroundColor: colour.green});
  }
  const shortened = function(i) {
    const letters = [...rows[i].name];
    const room = Math.floor(this.chart.width / 20);
    return letters.length > room ? `${letters.slice(0, room - 1).join('')}…` : rows[i].name;
  };
  const scales = {x: axis(title, {beginAtZero: true}), y: {grid: {display: false}, ticks: {autoSkip: false, callback: shortened}}};
  chart(parent, 'The given size against the needed one', {type: 'bar', data: {labels: rows.map(row => row.name), datasets}, options: {indexAxis: 'y', scales}},
      `${6.5 + 1.2 * datasets.length * rows.length}rem`);
}

function rangeText(range, unit) {
  return range ? `${number(range[0], 6)} to ${amount(range[1], unit, 6)}` : '–';
}

function showAllowances() {
  const steps = result.allowances.filter(({amount}) => Math.abs(amount) >= 1e-4 * result.recommended);
  table(section('From required to recommended', `The range is ${rangeText(result.recommended_range, result.unit)}.`), ['Step', 'Amount'], [
    ['Required in this one run', amount(result.required, result.unit)],
    ...steps.map(step => [`Allowance for the ${step.cause}`, `${step.amount < 0 ? '−' : '+'}${amount(Math.abs(step.amount), result.unit, 3)}`]),
    ['Recommended', amount(result.recommended, result.unit, 6)],
  ]);
  if (result.by_reliability.length === 0) return;
  table(section('Reliability', `From ${number(result.sampled_days, 9)} days of random draws.`), ['Days that hold', 'Size', '95 % interval'],
      result.by_reliability.map(row => [`${row.reliability_percent} %`, amount(row.size, result.unit, 6), rangeText(row.range, result.unit)]));
}

function marginClause(percent) {
  const failsAnyway = percent > 0 && !(result.enough ?? result.holds);
  return failsAnyway ? 'the given value fails all the same' : `a margin of ${signedPercent(percent)}`;
}

function marginFinding() {
  if (result.recommended > 0) {
    return `, and ${amount(result.recommended, result.unit, 6)} is recommended: ` +
        `${marginClause(result.recommended_margin_percent)}. That size ${result.basis}.`;
  }
  if (result.reason) return `; ${result.reason}.`;
  if (result.recommended === 0) return `; any size ${result.basis}.`;
  return `, and ${amount(result.required, result.unit, 5)} is required in this one run: ${marginClause(result.margin_percent)}.`;
}

function showMargin() {
  const size = value => amount(value, result.unit, 5);
  beginWithVerdict(result.enough ?? result.holds, `${result.vary} is ${size(result.given)}${marginFinding()}`);
  if ('recommended_if_ordinary' in result) {
    const ordinary = result.recommended_if_ordinary;
    add(main, 'p', `Ordinary tanks, as they are sold, ${ordinary === null ? 'last at no size' : `need about ${size(ordinary)}`}.`);
  }
  const title = titled(result.vary, result.unit);
  sizeBars(section('Given against needed'), title, [{...result, name: ''}]);
  if (result.recommended > 0) showAllowances();

  const solvers = ['fast', 'cvode'];
  const points = holds => result.trials.filter(trial => trial.holds === holds).map(trial => ({x: trial.value, y: solvers.indexOf(trial.solver)}));
  const note = result.fails_at === null ? '' : `${size(result.fails_at)} fails${result.confirmed_by ? ', and CVODE confirms the required size' : ''}.`;
  lineChart(section('Every trial', note), 'The values that were tried', [marks('Holds', points(true), true), marks('Fails', points(false), false)],
      {x: axis(title), y: axis('Solver', {min: -1, max: 2, ticks: {stepSize: 1, callback: value => solvers[value] ?? ''}})}, '13rem');

  if (result.grids.length > 0) {
    const error = result.grid_error === null ? '' : `The grid error at ${result.grids[0].nodes} nodes is about ${amount(result.grid_error, result.unit, 2)}.`;
    table(section('Finer grids', error), ['Nodes', 'Required'], result.grids.map(grid => [grid.nodes, size(grid.required)]));
  }
}

function showComparison() {
  const holding = result.rows.filter(row => row.enough ?? row.verdict.holds).length;
  begin(`${holding} of ${result.rows.length}`, holding === result.rows.length ? 'holds' : 'fails', 'designs hold.');
  for (const [heading, title, isStore] of [['Stores', 'Volume (l)', true], ['Exchangers without a store', 'Power (kW)', false]]) {
    const rows = result.rows.filter(row => row.margin.unit === (isStore ? 'l' : 'kW')).map(row => ({...row.margin, name: row.name}));
    if (rows.length > 0) sizeBars(section(heading, isStore && 'Each design\'s needed volume is for its own power.'), title, rows);
  }

  const details = section('All designs');
  const needed = (value, unit, digits) => value === 0 ? 'any' : amount(value, unit, digits);
  table(details, ['Design', 'Volume', 'Power', 'Verdict', 'Recommended', 'Margin', 'Required', 'Shortfall', 'Standing loss'], result.rows.map(row => [
    row.name, amount(row.volume_l, 'l'), amount(row.power_kW, 'kW'), row.enough ?? row.verdict.holds ? 'holds' : 'FAILS',
    needed(row.margin.recommended, row.margin.unit, 6), signedPercent('enough' in row ? row.recommended_margin_percent : row.margin_percent),
    needed(row.margin.required, row.margin.unit), `${row.worst_shortfall_K.toFixed(1)} K`, amount(row.standing_loss_W, 'W', 3),
  ]));
  for (const row of result.rows) warnings(details, [row.margin.reason, ...row.warnings].filter(Boolean).map(text => `${row.name}: ${text}`));
  if (result.not_applicable.length > 0) {
    const skipped = section('Not applied');
    for (const rule of result.not_applicable) add(skipped, 'p', `${rule.name}: ${rule.reason}`, 'note');
  }
}

if (data.kind === 'margin') showMargin(); else showComparison();
finish();
