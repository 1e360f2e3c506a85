// The page of one run.

// Files of format 1 may know no other failure than a cold tap.
const firstCold = 'first_cold_s' in result.verdict ? result.verdict.first_cold_s : result.verdict.first_failure_s;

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
  const fails = row => firstCold !== null && row.worst !== null && row.worst < row.setpoint;
  const datasets = [
    line('Supply', time.points(row => row.low), colour.blue, {order: 2}),
    line('', time.points(row => row.high), '#0072b240', {fill: 0, borderWidth: 0, order: 3}),
  ];
  if (result.verdict.worst) {
    datasets.push(line('Setpoint, while a tap is open', time.points(row => row.setpoint), colour.ink, {pointRadius: 1, order: 1}));
  }
  if (firstCold !== null) datasets.push(marks('Too cool', time.points(row => row.worst, fails), false, {pointRadius: 3, borderWidth: 1.5}));
  lineChart(parent, 'Supply temperature over time', datasets, {x: time.x(), y: leftAxis('Temperature (°C)', {grace: '5%'})});
}

/** All tanks share one scale of colours. */
function tankCharts(parent, time) {
  const [low, high] = extremes(time.rows.flatMap(row => row.nodes));
  const xEdges = [time.at(time.rows[0]), ...time.rows.map(time.at)];
  for (const {name, first, heights} of data.tanks) {
    if (name) add(parent, 'h3', name);
    const yEdges = heights.length > 1 ? [0, ...edges(heights).slice(1)] : [0, 2 * heights[0]];
    heatMap(parent, 'Tank temperature by height and time',
        {x: time.x(), y: leftAxis('Height (m)'), xEdges, yEdges, value: (i, j) => time.rows[i].nodes[first + j], palette: viridis, low, high, unit: '°C'});
  }
}

function returnCharts(time, isThinned) {
  const chartOf = (parent, label, pick, stroke, title, more) =>
    lineChart(parent, label, [line(label, time.points(row => pick(row) ?? null), stroke, more)], {x: time.x(), y: leftAxis(title, {grace: '5%'})}, '12rem');
  const degrees = value => amount(value, '°C', 3);
  if (time.rows.some(row => 'loop' in row)) {
    const note = `It returns at ${degrees(result.circulation.mean_return_C)} by flow, and ${degrees(result.circulation.min_return_C)} at its coldest.`;
    chartOf(section('Circulation', note), 'Return of the circulation', row => row.loop, colour.green, 'Temperature (°C)');
  }
  if (!time.rows.some(row => 'network' in row)) return;
  const notes = result.heaters.filter(heater => heater.network).map(({name, network}) =>
    `${name} returns at ${degrees(network.mean_return_C)} by flow, and peaks at ${amount(network.peak_flow_l_per_h, 'l/h', 3)}.`);
  const parent = section('District heating', notes.join(' ') + (isThinned ? ' Each point is the highest of its rows.' : ''));
  chartOf(parent, 'Return to the network', row => row.network, colour.red, 'Temperature (°C)', {pointRadius: 0.7});
  chartOf(parent, 'Flow from the network', row => row.network_flow, colour.sky, 'Flow (l/h)', {stepped: 'after', borderWidth: 1});
}

function hygieneSection({rule, checks, time_in_growth_range_s: exposed, growth}) {
  const parent = section(rule ? `Hygiene, by ${rule}` : 'Hygiene', 'These are temperatures only, and show no plant to be safe.');
  if (checks.length > 0) {
    table(parent, ['Check', 'Verdict', 'Worst', 'Limit', 'When'], checks.map(check => [check.description, check.holds ? 'holds' : 'FAILS',
      amount(check.worst, check.unit, 3), amount(check.limit, check.unit), check.time_s === null ? '–' : clock(check.time_s)]));
  }
  if (exposed !== null) add(parent, 'p', `Stored drinking water is between 25 and 50 °C for ${number(100 * exposed / result.duration_s, 2)} % of the time.`);
  if (growth) add(parent, 'p', `With the mains at 1, the growth index reaches ${number(growth.peak, 3)} in the store and ${number(growth.at_outlet, 3)} at its outlet.`);
}

function measuredSection({rms_K: rms, sensors, balance}, time) {
  const parent = section('Against the measurements', `The run is ${rms.toFixed(2)} K from them (RMS). Dots are measured, and lines simulated.`);
  const groups = new Map();
  for (const sensor of sensors) {
    const name = sensor.kind === 'tank' ? `In ${sensor.tank === 'tank' ? 'the tank' : sensor.tank}` : 'In the pipes';
    groups.set(name, [...groups.get(name) ?? [], sensor]);
  }
  for (const [name, group] of groups) {
    add(parent, 'h3', name);
    const datasets = group.flatMap((sensor, i) => {
      const isInTank = sensor.kind === 'tank';
      const stroke = isInTank ? shade([[0, 84, 170], [0, 158, 115], [230, 159, 0], [200, 40, 0]], sensor.height_percent / 100) : series[i % series.length];
      const points = column => sensor.points.map(point => ({x: time.at({t: point[0]}), y: point[column]}));
      const usualGap = Math.min(...points(1).slice(1).map((point, j) => point.x - time.at({t: sensor.points[j][0]})));
      return [
        line(isInTank ? amount(sensor.height_percent, '%', 3) : sensor.name, points(2), stroke, {spanGaps: isInTank || 3 * usualGap}),
        line('', points(1), stroke, {showLine: false, pointRadius: 0.9}),
      ];
    });
    lineChart(parent, `Measured and simulated temperatures: ${name}`, datasets, {x: time.x(), y: leftAxis('Temperature (°C)', {grace: '5%'})});
  }
  const kelvin = value => value.toFixed(2).replace('-', '−');
  table(parent, ['Sensor', 'At', 'RMS error (K)', 'Mean (K)', 'Largest (K)'], sensors.map(sensor =>
    [sensor.name, sensor.kind === 'tank' ? amount(sensor.height_percent, '%', 3) : sensor.kind, kelvin(sensor.rms_K), kelvin(sensor.bias_K), kelvin(sensor.largest_K)]));
  if (!balance) return;
  const heat = name => amount(balance[`${name}_kWh`], 'kWh', 3);
  add(parent, 'p', `By the log itself, ${heat('supplied')} is supplied, ${heat('delivered')} delivered, ${heat('loss')} lost and ` +
      `${heat('stored_change')} stored. That leaves ${heat('residual')}, or ${amount(balance.residual_percent, '%', 2)}.`, 'note');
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

function verdictSentence({worst, min_margin_K: margin, time_below_s: time, volume_below_l: volume}) {
  const moment = `${worst.supply_C.toFixed(1)} °C, ${Math.abs(margin).toFixed(Math.abs(margin) < 0.5 ? 2 : 1)} K ` +
      `${margin < 0 ? 'below' : 'above'} the required ${number(worst.setpoint_C)} °C, at ${clock(worst.time_s)}.`;
  if (firstCold === null) return `The supply comes closest at ${moment}`;
  return `The supply falls to ${moment} It is too cool for ${duration(time)} and ${amount(volume, 'l', 3)} in all, first at ${clock(firstCold)}.`;
}

const breach = result.hygiene?.checks.find(check => !check.holds);
if (result.verdict.worst || breach) {
  const hygiene = breach ? `Hygiene is not met: ${breach.description} is at ${amount(breach.worst, breach.unit, 3)}, against ${amount(breach.limit, breach.unit)}. ` : '';
  beginWithVerdict(result.verdict.holds, hygiene + (result.verdict.worst ? verdictSentence(result.verdict) : ''));
} else {
  begin('DONE', '', 'No tap opens, so there is no verdict.');
}

if (result.start) add(main, 'p', `Times count from ${result.start.replace('T', ' ')}.`, 'note');
if (result.rests_on_one_seed) add(main, 'p', 'This rests on one seed\'s draws.', 'note');
if (result.hygiene) hygieneSection(result.hygiene);

const whole = timeline(data.overview, 0, 'Time');
const isThinned = data.overview.length < data.rows;
if (result.measured?.sensors.length > 0) measuredSection(result.measured, whole);
supplyChart(section('Supply temperature', isThinned && 'Each point stands for several rows: the line is their lowest, and the band reaches their highest.'), whole);
if (data.tanks.length > 0) tankCharts(section(data.tanks.length > 1 ? 'The tanks' : 'The tank', isThinned && 'Each column is the coldest moment of its rows.'), whole);
flowCharts(section('Draws and heaters', isThinned ? 'The highest of each point\'s rows.' : 'Means over each output step.'), whole);
returnCharts(whole, isThinned);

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
  const parent = section('Heaters');
  table(parent, ['Heater', 'Heat (kWh)', 'Input (kWh)', 'COP', 'Starts', 'Run time'], result.heaters.map(heater =>
    [heater.name, kilowattHours(heater.heat_kWh), kilowattHours(heater.input_kWh), number(heater.seasonal_cop, 3), heater.starts, duration(heater.on_time_s)]));
  for (const {name, disinfection} of result.heaters.filter(heater => heater.disinfection?.water_reached_percent >= 0 && heater.disinfection.cycles > 0)) {
    add(parent, 'p', `${name}: its weakest disinfection reaches ${amount(disinfection.water_reached_percent, '%', 2)} of the stored drinking water.`, 'note');
  }
}

if (data.close_up.length > 1) {
  const worst = result.verdict.worst.time_s;
  const near = timeline(data.close_up, worst, 'Time from the worst moment');
  const parent = section('The worst moment, close up', `Every row around ${clock(worst)}.`);
  supplyChart(parent, near);
  tankCharts(parent, near);
  flowCharts(parent, near);
}
finish();
