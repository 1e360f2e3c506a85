// The page of one run.

function clock(seconds) {
  const whole = Math.round(seconds);
  const two = value => String(Math.floor(value)).padStart(2, '0');
  const time = `${Math.floor(whole / 3600) % 24}:${two(whole / 60 % 60)}:${two(whole % 60)}`;
  return whole < 86400 ? time : `day ${Math.floor(whole / 86400) + 1}, ${time}`;
}

function timeUnit(span) {
  if (span > 4 * 86400) return {name: 'd', seconds: 86400};
  return span > 4 * 3600 ? {name: 'h', seconds: 3600} : {name: 'min', seconds: 60};
}

function duration(seconds) {
  const unit = timeUnit(seconds);
  return amount(seconds / unit.seconds, unit.name, 3);
}

/** Rows on a time axis that starts at `origin`. */
function timeline(rows, origin, title) {
  const unit = timeUnit(rows.at(-1).t - rows[0].t);
  const at = row => (row.t - origin) / unit.seconds;
  return {
    rows,
    at,
    points: (pick, test = () => true) => rows.filter(test).map(row => ({x: at(row), y: pick(row)})),
    x: () => axis(titled(title, unit.name), {min: at(rows[0]), max: at(rows.at(-1)), ticks: {includeBounds: false}}),
  };
}

// Equal margins line the charts up under each other.
const leftAxis = (title, more) => axis(title, {afterFit: scale => { scale.width = Math.max(scale.width, 62); }, ...more});

function supplyChart(parent, time) {
  const fails = row => !result.verdict.holds && row.worst !== null && row.worst < row.setpoint;
  const datasets = [
    line('Supply', time.points(row => row.low), colour.blue, {order: 2}),
    line('', time.points(row => row.high), '#0072b240', {fill: 0, borderWidth: 0, order: 3}),
  ];
  if (result.verdict.worst) {
    datasets.push(line('Setpoint, while a tap is open', time.points(row => row.setpoint), colour.ink, {pointRadius: 1, order: 1}));
  }
  if (!result.verdict.holds) datasets.push(marks('Too cool', time.points(row => row.worst, fails), false, {pointRadius: 3, borderWidth: 1.5}));
  lineChart(parent, 'Supply temperature over time', datasets, {x: time.x(), y: leftAxis('Temperature (°C)', {grace: '5%'})});
}

function tankChart(parent, time) {
  const [low, high] = extremes(time.rows.flatMap(row => row.nodes));
  const xEdges = [time.at(time.rows[0]), ...time.rows.map(time.at)];
  const yEdges = data.heights.length > 1 ? [0, ...edges(data.heights).slice(1)] : [0, 2 * data.heights[0]];
  heatMap(parent, 'Tank temperature by height and time',
      {x: time.x(), y: leftAxis('Height (m)'), xEdges, yEdges, value: (i, j) => time.rows[i].nodes[j], palette: viridis, low, high, unit: '°C'});
}

function flowCharts(parent, time) {
  const steps = {stepped: 'after', borderWidth: 1};
  const scales = title => ({x: time.x(), y: leftAxis(title, {beginAtZero: true})});
  lineChart(parent, 'Flow at the taps', [line('Taps', time.points(row => row.flow), colour.sky, {...steps, fill: true})], scales('Flow (l/min)'), '12rem');
  if (result.heaters.length === 0) return;
  const heaters = result.heaters.map((heater, i) => line(heater.name, time.points(row => row.heaters[i]), series[(i + 1) % series.length], steps));
  // Each chart has only as many heaters as colours and a phone's legend can tell apart.
  for (let first = 0; first < heaters.length; first += 4) {
    lineChart(parent, 'Heater power', heaters.slice(first, first + 4), scales('Heat (kW)'), heaters.length > 2 ? '14rem' : '12rem');
  }
}

function verdictSentence({holds, worst, min_margin_K: margin, time_below_s: time, volume_below_l: volume, first_failure_s: first}) {
  const moment = `${worst.supply_C.toFixed(1)} °C, ${Math.abs(margin).toFixed(Math.abs(margin) < 0.5 ? 2 : 1)} K ` +
      `${margin < 0 ? 'below' : 'above'} the required ${number(worst.setpoint_C)} °C, at ${clock(worst.time_s)}.`;
  if (holds) return `The supply comes closest at ${moment}`;
  return `The supply falls to ${moment} It is too cool for ${duration(time)} and ${amount(volume, 'l', 3)} in all, first at ${clock(first)}.`;
}

if (result.verdict.worst) {
  beginWithVerdict(result.verdict.holds, verdictSentence(result.verdict));
} else {
  begin('DONE', '', 'No tap opens, so there is no verdict.');
}

if (result.start) add(main, 'p', `Times count from ${result.start.replace('T', ' ')}.`, 'note');

const whole = timeline(data.overview, 0, 'Time');
const isThinned = data.overview.length < data.rows;
supplyChart(section('Supply temperature', isThinned && 'Each point stands for several rows: the line is their lowest, and the band reaches their highest.'), whole);
if (data.heights.length > 0) tankChart(section('The tank', isThinned && 'Each column is the coldest moment of its rows.'), whole);
flowCharts(section('Draws and heaters', isThinned ? 'The highest of each point\'s rows.' : 'Means over each output step.'), whole);

lineChart(section('Cumulative supply and demand', 'The gap between supply and the dashed curve is what the store gives or takes, with whatever was unmet.'),
    'Cumulative heat', [
      line('Supplied', whole.points(row => row.supplied), colour.orange),
      line('Demand', whole.points(row => row.demanded), colour.blue),
      line('Demand and losses', whole.points(row => row.demanded + row.lost), colour.ink, {borderDash: [5, 4]}),
    ], {x: whole.x(), y: leftAxis('Heat (kWh)')});

const energy = section('Energy', `Over ${duration(result.duration_s)}, by ${result.solver}. Supplied heat is delivered, lost or stored; the residual is what is left.`);
const kilowattHours = value => (Math.round(value * 1000) / 1000 + 0).toLocaleString('en-US', {minimumFractionDigits: 3});
table(energy, ['Ledger', 'kWh'], Object.entries(result.energy_kWh).map(([name, value]) => [name.replace('_', ' '), name === 'residual' ? value.toExponential(0) : kilowattHours(value)]));
if (result.heaters.length > 0) {
  table(section('Heaters'), ['Heater', 'Heat (kWh)', 'Input (kWh)', 'COP', 'Starts', 'Run time'], result.heaters.map(heater =>
    [heater.name, kilowattHours(heater.heat_kWh), kilowattHours(heater.input_kWh), number(heater.seasonal_cop, 3), heater.starts, duration(heater.on_time_s)]));
}

if (data.close_up.length > 1) {
  const worst = result.verdict.worst.time_s;
  const near = timeline(data.close_up, worst, 'Time from the worst moment');
  const parent = section('The worst moment, close up', `Every row around ${clock(worst)}.`);
  supplyChart(parent, near);
  if (data.heights.length > 0) tankChart(parent, near);
  flowCharts(parent, near);
}
finish();
