// A run's charts over time, and their zoom.

const degrees = value => fixed(value, '°C');

// Equal margins line the charts up under each other.
const leftAxis = (name, unit, more) => axis(name, unit, {afterFit: scale => { scale.width = Math.max(scale.width, 58); }, ...more});

function timeChart(parent, description, datasets, time, y, {height, label} = {}) {
  const roomOfColourScale = {id: 'room', beforeLayout: ({options, width}) => { options.layout.padding = {right: width > 600 ? 66 : 0}; }};
  return lineChart(parent, description, datasets, {x: time.x(), y}, {height, plugins: [time.mark(label), roomOfColourScale]});
}

function supplyChart(parent, time) {
  const fails = row => firstCold !== null && row.worst !== null && row.worst < row.setpoint;
  const datasets = [line('Supply', time.points(row => row.low), colour.blue, {order: 2})];
  if (time.isThinned) datasets.push(line('', time.points(row => row.high), '#0072b230', {fill: 0, borderWidth: 0, order: 3, csvLabel: 'Highest supply'}));
  if (worst) datasets.push(line('Needed, while a tap is open', time.points(row => row.setpoint), colour.grey, {pointRadius: 1, showLine: !time.isThinned, order: 1}));
  if (firstCold !== null) datasets.push(marks('Too cool', time.points(row => row.worst, fails), false, {pointRadius: 3, borderWidth: 1.5}));
  timeChart(parent, 'Supply temperature', datasets, time, leftAxis('Temperature', '°C', {grace: '10%'}), {label: worst && `Worst: ${degrees(worst.supply_C)}`});
}

/** What meets a tank, as pairs of a height and a name. */
function portsOf(index) {
  if (plant?.tanks[index] === undefined) return [];
  const {inlet, outlet, role} = plant.tanks[index];
  const own = (place, name) => place?.tank === index ? [[place.at, name]] : [];
  return [
    ...role === 'series' && plant.delivery.type !== 'coil' ? [[inlet, 'inlet'], [outlet, 'outlet']] : [],
    ...own(plant.circulation?.to, 'loop'),
    ...plant.streams.flatMap(stream => [...own(stream.to, clipped(stream.name, 10)), ...own(stream.from, clipped(stream.name, 10))]),
    ...plant.heaters.flatMap(({via, sensor, off_sensor: second}, i) => [
      ...own(via.from, `heater ${i + 1}`), ...own(via.to, `heater ${i + 1}`), ...own(sensor, `T${i + 1}`), ...own(second, `T${i + 1} off`)]),
  ];
}

function markPorts(ports) {
  return (ctx, xs, ys, {left, top, bottom}) => {
    const rows = [];
    for (const [share, name] of [...ports].sort((a, b) => a[0] - b[0])) {
      const y = Math.min(Math.max(bottom - share * (bottom - top), top + 7), bottom - 7);
      if (!(rows.at(-1)?.y - y < 13)) rows.push({y, names: new Set()});
      rows.at(-1).names.add(name);
    }
    ctx.font = '10px system-ui, sans-serif';
    for (const {y, names} of rows) {
      const words = `◂ ${[...names].join(', ')}`;
      ctx.fillStyle = '#ffffffd0';
      ctx.fillRect(left, y - 6, ctx.measureText(words).width + 4, 12);
      ctx.fillStyle = colour.ink;
      ctx.fillText(words, left + 1, y + 3.5);
    }
  };
}

/** All tanks share one scale of colours, whatever the period. */
function tankCharts(parent, time) {
  const colours = {title: 'Temperature', unit: '°C', palette: coldToHot, low: data.overview.nodes.low, high: data.overview.nodes.high};
  const xEdges = [time.rows[0].t, ...time.rows.map(row => row.t)];
  data.tanks.forEach(({name, first, heights}, index) => {
    if (name) add(parent, 'h3', name);
    const yEdges = heights.length > 1 ? [0, ...edges(heights).slice(1)] : [0, 2 * heights[0]];
    heatMap(parent, `Temperature in ${name || 'the tank'}`, {x: time.x(), y: leftAxis('Height', 'm'), xEdges, yEdges, colours, plugins: [time.mark()],
      value: (i, j) => Math.round(10 * time.rows[i].nodes[first + j]) / 10, overlay: markPorts(portsOf(index)), height: data.tanks.length > 1 ? '13rem' : '16rem'});
  });
}

function flowCharts(parent, time) {
  const steps = {stepped: 'after', borderWidth: 1};
  timeChart(parent, 'Flow at the taps', [line('Taps', time.points(row => row.flow), colour.sky, {...steps, fill: true})], time,
      leftAxis('Flow', 'l/min', {beginAtZero: true}), {height: '12rem'});
  const heaters = result.heaters.map((heater, i) => line(heater.name, time.points(row => row[`power${i}`]), series[(i + 1) % series.length], steps));
  // Each chart has only as many heaters as colours and a phone's legend can tell apart.
  for (let first = 0; first < heaters.length; first += 4) {
    timeChart(parent, 'Heater power', heaters.slice(first, first + 4), time, leftAxis('Heat', 'kW', {beginAtZero: true}), {height: heaters.length > 2 ? '14rem' : '12rem'});
  }
}

function monthlyChart(parent, {from, to}) {
  const starts = monthStarts(from, to);
  const months = starts.slice(1).map(({time}, i) => ({from: Math.max(starts[i].time, from), to: Math.min(time, to), name: MONTHS[starts[i].index % 12]}));
  const labels = months.map(month => month.name + (to - from > YEAR + DAY ? yearText(month.from) : ''));
  const bars = (label, name, backgroundColor, stack) => ({label, stack, backgroundColor, data: months.map(month => converted(growth(name, month.from, month.to), 'kWh'))});
  const datasets = [
    ...result.heaters.map((heater, i) => bars(heater.name, `heat${i}`, series[1 + i % (series.length - 2)], 'in')),
    bars('Demand', 'demanded', colour.blue, 'out'), bars('Losses', 'lost', colour.grey, 'out'),
  ];
  const y = leftAxis('Heat', 'kWh', {stacked: true});
  const rows = () => [['Month', ...datasets.map(set => titled(set.label, 'kWh'))], ...labels.map((label, i) => [label, ...datasets.map(set => set.data[i])])];
  chart(parent, 'Heat by month', {type: 'bar', data: {labels, datasets}, options: {scales: {x: {stacked: true, grid: {display: false}}, y}}}, rows);
}

function dayByHourMap(parent, time, title, unit, palette, amountWithin) {
  const step = Math.max(HOUR, rowLength);
  const xEdges = [];
  for (let day = time.from - sinceMidnight(time.from); day < time.to + DAY; day += DAY) xEdges.push(day);
  const yEdges = Array.from({length: DAY / step + 1}, (unused, j) => j * step / HOUR);
  const cells = xEdges.map(day => yEdges.slice(1).map((unused, j) => amountWithin(day + j * step, day + (j + 1) * step) * HOUR / step));
  const y = leftAxis('Time of day', '', {ticks: {stepSize: 6, callback: hour => `${String(hour).padStart(2, '0')}:00`}, csvTitle: 'Hour'});
  heatMap(parent, `${title} by day and hour`, {x: time.x(), y, xEdges, yEdges, value: (i, j) => cells[i][j], worse: Math.max, height: '13rem', plugins: [time.mark()],
    colours: {title, unit, palette, low: 0, high: extremes(cells.flat())[1]}});
}

function seasonCharts(parent, time) {
  monthlyChart(section('Month by month', 'The heat that is supplied, beside where it goes.', parent), time);
  if (rowLength > 6 * HOUR || DAY % Math.max(HOUR, rowLength) !== 0) return;
  const maps = section('Draws and heating, by day and hour', undefined, parent);
  dayByHourMap(maps, time, 'Draws', 'l/h', [[247, 250, 253], [110, 175, 220], [20, 90, 165], [8, 30, 80]], (from, to) => growth('drawn', from, to));
  dayByHourMap(maps, time, 'Heating', 'kW', [[255, 252, 240], [245, 195, 80], [140, 85, 0]], (from, to) => growth('supplied', from, to));
}

function returnCharts(parent, time) {
  const chartOf = (within, label, name, stroke, y, more) => timeChart(within, label, [line(label, time.points(row => row[name]), stroke, more)], time, y, {height: '12rem'});
  const temperatures = () => leftAxis('Temperature', '°C', {grace: '5%'});
  if ('loop' in allRows[0]) {
    const note = `Over the whole run it returns at ${degrees(result.circulation.mean_return_C)} by flow, and ${degrees(result.circulation.min_return_C)} at its coldest.`;
    chartOf(section('Circulation', note, parent), 'Return of the circulation', 'loop', colour.green, temperatures());
  }
  if (!('network' in allRows[0])) return;
  const notes = result.heaters.filter(heater => heater.network).map(({name, network}) =>
    `Over the whole run, ${name} returns at ${degrees(network.mean_return_C)} by flow, and peaks at ${amount(network.peak_flow_l_per_h, 'l/h', 3)}.`);
  const within = section('District heating', notes.join(' ') + (time.isThinned ? ' Each point is the highest of its time.' : ''), parent);
  chartOf(within, 'Return to the network', 'network', colour.purple, temperatures(), {pointRadius: 0.7});
  chartOf(within, 'Flow from the network', 'network_flow', colour.sky, leftAxis('Flow', 'l/h', {beginAtZero: true}), {stepped: 'after', borderWidth: 1});
}

function measuredCharts(parent, time) {
  const groups = new Map();
  for (const sensor of result.measured.sensors) {
    const name = sensor.kind === 'tank' ? `In ${sensor.tank === 'tank' ? 'the tank' : sensor.tank}` : 'In the pipes';
    groups.set(name, [...groups.get(name) ?? [], sensor]);
  }
  for (const [name, group] of groups) {
    add(parent, 'h3', name);
    const datasets = group.flatMap((sensor, i) => {
      const isInTank = sensor.kind === 'tank';
      const stroke = isInTank ? shade([[0, 84, 170], [0, 158, 115], [230, 159, 0], [200, 40, 0]], sensor.height_percent / 100) : series[i % series.length];
      const label = isInTank ? amount(sensor.height_percent, '%', 3) : sensor.name;
      const points = column => sensor.points.map(point => ({x: point[0], y: point[column]}));
      const usualGap = Math.min(...sensor.points.slice(1).map((point, j) => point[0] - sensor.points[j][0]));
      return [line(label, points(2), stroke, {spanGaps: isInTank || 3 * usualGap}), line('', points(1), stroke, {showLine: false, pointRadius: 0.9, csvLabel: `${label}, measured`})];
    });
    timeChart(parent, `Measured and simulated: ${name}`, datasets, time, leftAxis('Temperature', '°C', {grace: '5%'}));
  }
}

function periodCharts(parent, time) {
  const thinned = note => time.isThinned && note;
  if (result.measured?.sensors.length > 0) {
    measuredCharts(section('Against the measurements', `The run is ${fixed(result.measured.rms_K, 'K', 2)} from them (RMS). Dots are measured, and lines simulated.`, parent), time);
  }
  const each = duration(time.rows.at(-2).t - (time.rows.at(-3)?.t ?? 0));
  supplyChart(section('Supply temperature', thinned(`Each point stands for ${each}: the line is the lowest in that time, and the band reaches the highest.`), parent), time);
  if (data.tanks.length > 0) tankCharts(section(data.tanks.length > 1 ? 'In the tanks' : 'In the tank', thinned(`Each column is the coldest moment of ${each}.`), parent), time);
  if (time.to - time.from > 60 * DAY) {
    seasonCharts(parent, time);
    return returnCharts(parent, time);
  }
  flowCharts(section('Draws and heaters', thinned(`Each point is the highest of ${each}.`), parent), time);
  returnCharts(parent, time);
  const since = name => row => row[name] - time.rows[0][name];
  return timeChart(section('Cumulative supply and demand', 'The gap between supply and the dashed curve is what the store gives or takes, with whatever was unmet.', parent),
      'Cumulative heat', [
        line('Supplied', time.points(since('supplied')), colour.orange),
        line('Demand', time.points(since('demanded')), colour.blue),
        line('Demand and losses', time.points(row => since('demanded')(row) + since('lost')(row)), colour.ink, {borderDash: [5, 4]}),
      ], time, leftAxis('Heat', 'kWh'), {height: '14rem'});
}

/** Lets a mouse pick a period on a chart over time. */
function allowDragging(canvas, pick) {
  const scale = Chart.getChart(canvas).scales.x;
  if (scale.type !== 'linear') return;
  canvas.addEventListener('mousedown', ({offsetX: start, clientX: anchor}) => {
    const band = add(canvas.parentNode, 'div', undefined, 'selection');
    const ends = ({clientX}) => [start, start + clientX - anchor].sort((a, b) => a - b);
    const stretch = event => Object.assign(band.style, {left: `${ends(event)[0]}px`, width: `${ends(event)[1] - ends(event)[0]}px`});
    addEventListener('mousemove', stretch);
    addEventListener('mouseup', event => {
      removeEventListener('mousemove', stretch);
      band.remove();
      if (Math.abs(event.clientX - anchor) > 5) pick(...ends(event).map(pixel => scale.getValueForPixel(pixel)));
    }, {once: true});
  });
}

function zoomableCharts() {
  const frame = add(main, 'div');
  const [controls, charts] = [add(frame, 'div', undefined, 'zoom'), add(frame, 'div')];
  const end = allRows.at(-1).t;
  const shortest = Math.min(end, 12 * rowLength);
  function show(start, stop) {
    const length = Math.min(Math.max(stop - start, shortest), end);
    const from = Math.min(Math.max(Math.round((start + stop - length) / 2 / rowLength) * rowLength, 0), end - length);
    const to = from + length;
    const centre = worst && worst.time_s >= from && worst.time_s <= to ? worst.time_s : (from + to) / 2;
    const scrolled = scrollY;
    clearCharts(charts);
    controls.replaceChildren();
    for (const [text, period, isOff] of [
      ['Zoom in', [centre - length / 8, centre + length / 8], length <= shortest], ['Zoom out', [from - 1.5 * length, to + 1.5 * length], length >= end],
      ['Earlier', [from - length, from], from <= 0], ['Later', [to, to + length], to >= end], ['Whole run', [0, end], length >= end],
    ]) button(controls, text, () => show(...period)).disabled = isOff;
    periodCharts(charts, timeline(allRows, from, to));
    for (const canvas of charts.querySelectorAll('canvas')) allowDragging(canvas, show);
    scrollTo(0, scrolled);
  }
  show(0, end);
}
