// A run's rows, and the part of them that a chart shows.

// Files of format 1 may know no other failure than a cold tap.
const firstCold = 'first_cold_s' in result.verdict ? result.verdict.first_cold_s : result.verdict.first_failure_s;
const worst = result.verdict.worst;
const breach = result.hygiene?.checks.find(check => !check.holds);
const nodeCount = data.tanks.reduce((sum, tank) => sum + tank.heights.length, 0);

/** Each row stands for the time since the one before. */
function rowsOf({columns, nodes: {low, high, digits}}) {
  const node = place => low + (high - low) * parseInt(digits.slice(2 * place, 2 * place + 2), 16) / 255;
  return columns.t.map((unused, i) => {
    const nodes = Array.from({length: nodeCount}, (unused, j) => node(i * nodeCount + j));
    return {...Object.fromEntries(Object.entries(columns).map(([name, values]) => [name, values[i]])), nodes, warmth: nodes.reduce((a, b) => a + b, 0)};
  });
}

const allRows = rowsOf(data.overview);
const rowLength = allRows[1].t - allRows[0].t;

/** One row for several, which keeps their extremes. */
function joined(rows) {
  const least = score => rows.reduce((a, b) => score(b) < score(a) ? b : a);
  const closest = least(row => row.worst === null ? Infinity : row.worst - row.setpoint);
  const row = {...rows.at(-1), worst: closest.worst, setpoint: closest.setpoint, nodes: least(each => each.warmth).nodes};
  for (const name of Object.keys(row)) {
    if (['low', 'loop'].includes(name)) row[name] = least(each => each[name] ?? Infinity)[name];
    if (/^(high|flow|network|power)/.test(name)) row[name] = least(each => -(each[name] ?? -Infinity))[name];
  }
  return row;
}

/** The rows between two times, as many as a chart can show. */
function timeline(source, from, to) {
  const within = source.filter((row, i) => (source[i + 1] ?? row).t > from && (source[i - 1] ?? row).t < to || row.t === to);
  const stride = Math.ceil(within.length / 900);
  const rows = [within[0]];
  for (let i = 1; i < within.length; i += stride) rows.push(stride > 1 ? joined(within.slice(i, i + stride)) : within[i]);
  const mark = label => uprights([
    worst && {x: worst.time_s, label, stroke: colour.ink},
    breach && {x: breach.time_s, label: label && 'Hygiene is not met', stroke: colour.red},
  ].filter(Boolean));
  return {
    rows, from, to, mark,
    isThinned: stride > 1 || (source === allRows && allRows.length < data.rows),
    points: (pick, test = () => true) => rows.filter(test).map(row => ({x: row.t, y: pick(row)})),
    x: () => timeAxis(from, to),
  };
}

/** By how much a running total grows between two times. */
function growth(name, from, to) {
  const totalAt = time => {
    const i = Math.min(Math.max(Math.ceil(time / rowLength), 1), allRows.length - 1);
    const [before, after] = [allRows[i - 1], allRows[i]];
    return before[name] + (after[name] - before[name]) * Math.min(Math.max((time - before.t) / (after.t - before.t), 0), 1);
  };
  return totalAt(to) - totalAt(from);
}
