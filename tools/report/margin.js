// The pages of a margin search, and of a comparison of several.

function sizeBars(parent, title, rows) {
  const datasets = [
    {label: 'Given', data: rows.map(row => row.given), backgroundColor: colour.blue},
    {label: 'Required', data: rows.map(row => row.required), backgroundColor: colour.orange},
  ];
  const shortened = function(i) {
    const letters = [...rows[i].name];
    const room = Math.floor(this.chart.width / 20);
    return letters.length > room ? `${letters.slice(0, room - 1).join('')}…` : rows[i].name;
  };
  const scales = {x: axis(title, {beginAtZero: true}), y: {grid: {display: false}, ticks: {autoSkip: false, callback: shortened}}};
  chart(parent, 'Given against required', {type: 'bar', data: {labels: rows.map(row => row.name), datasets}, options: {indexAxis: 'y', scales}},
      `${6.5 + 2.4 * rows.length}rem`);
}

function showMargin() {
  const size = value => amount(value, result.unit, 5);
  const finding = result.reason ? `; ${result.reason}.` : `, and ${size(result.required)} is required: a margin of ${signedPercent(result.margin_percent)}.`;
  beginWithVerdict(result.holds, `${result.vary} is ${size(result.given)}${finding}`);
  const title = titled(result.vary, result.unit);
  sizeBars(section('Given against required'), title, [{...result, name: ''}]);

  const solvers = ['fast', 'cvode'];
  const points = holds => result.trials.filter(trial => trial.holds === holds).map(trial => ({x: trial.value, y: solvers.indexOf(trial.solver)}));
  const note = result.fails_at === null ? '' : `${size(result.fails_at)} fails${result.confirmed_by ? ', and CVODE confirms both sides' : ''}.`;
  lineChart(section('Every trial', note), 'The values that were tried', [marks('Holds', points(true), true), marks('Fails', points(false), false)],
      {x: axis(title), y: axis('Solver', {min: -1, max: 2, ticks: {stepSize: 1, callback: value => solvers[value] ?? ''}})}, '13rem');

  if (result.grids.length > 0) {
    const error = result.grid_error === null ? '' : `The grid error at ${result.grids[0].nodes} nodes is about ${amount(result.grid_error, result.unit, 2)}.`;
    table(section('Finer grids', error), ['Nodes', 'Required'], result.grids.map(grid => [grid.nodes, size(grid.required)]));
  }
}

function showComparison() {
  const holding = result.rows.filter(row => row.verdict.holds).length;
  begin(`${holding} of ${result.rows.length}`, holding === result.rows.length ? 'holds' : 'fails', 'designs hold.');
  for (const [heading, title, isStore] of [['Stores', 'Volume (l)', true], ['Exchangers without a store', 'Power (kW)', false]]) {
    const rows = result.rows.filter(row => (row.volume_l !== null) === isStore).map(row => ({...row.margin, name: row.name}));
    if (rows.length > 0) sizeBars(section(heading, isStore && 'Each design\'s required volume is for its own power.'), title, rows);
  }

  const details = section('All designs');
  table(details, ['Design', 'Volume', 'Power', 'Verdict', 'Shortfall', 'Required', 'Margin', 'Standing loss'], result.rows.map(row => [
    row.name, amount(row.volume_l, 'l'), amount(row.power_kW, 'kW'), row.verdict.holds ? 'holds' : 'FAILS', `${row.worst_shortfall_K.toFixed(1)} K`,
    row.margin.required === 0 ? 'any' : amount(row.margin.required, row.margin.unit), signedPercent(row.margin_percent), amount(row.standing_loss_W, 'W', 3),
  ]));
  for (const row of result.rows) warnings(details, [row.margin.reason, ...row.warnings].filter(Boolean).map(text => `${row.name}: ${text}`));
  if (result.not_applicable.length > 0) {
    const skipped = section('Not applied');
    for (const rule of result.not_applicable) add(skipped, 'p', `${rule.name}: ${rule.reason}`, 'note');
  }
}

if (data.kind === 'margin') showMargin(); else showComparison();
finish();
