// The page of a meter's record, beside the draws that are fitted to it.

const habits = result.habits;

function showDays() {
  const parent = section('The days', 'Days that are left out lend the draws nothing.');
  const points = state => data.days.map((day, i) => ({x: i + 1, y: day.litres ?? 0, name: day.label, state: day.state})).filter(day => day.state === state);
  const reasons = [...new Set(data.days.map(day => day.state))].filter(state => state !== 'good');
  const days = axis('Day', '', {ticks: {callback: x => data.days[x - 1]?.label, maxTicksLimit: 7}, min: 1, max: data.days.length});
  lineChart(parent, 'Volume of each day', [
    marks('Used', points('good'), true, {pointRadius: 1.5, borderWidth: 1}),
    ...reasons.map((state, i) => {
      const own = [colour.red, colour.orange, colour.purple, colour.ink][i];
      return marks(`Left out for ${state}`, points(state), false, {borderColor: own, backgroundColor: own});
    }),
  ], {x: days, y: axis('Volume', 'l', {beginAtZero: true})});
  remarks(parent, 'Left out', habits?.left_out ?? [], 'warnings');
}

function showHours() {
  ['Weekdays', 'Weekends'].forEach((title, kind) => {
    const lines = (label, source, stroke) => [0, 1, 2].map(part => line(part === 1 ? label : '', source.hours[kind].map((row, hour) => ({x: hour + 0.5, y: row[part]})),
        stroke, part === 1 ? {borderWidth: 2.5} : {borderDash: [4, 3], csvLabel: `${label}, ${part ? 90 : 10} %`}));
    lineChart(section(`${title} by the hour`, 'The median hour, and the band that has eight of ten.'), `${title} by the hour`,
        [...lines('Record', data.record, colour.blue), ...lines('Draws, over the year', data.drawn, colour.orange)],
        {x: axis('Hour', '', {min: 0, max: 24, ticks: {stepSize: 3}}), y: axis('Volume in the hour', 'l', {beginAtZero: true})});
  });
}

function showPeaks() {
  const note = 'The most that a day draws within so many hours. The draws cover all seasons, and the years that the record leaves open.';
  const lines = (label, source, stroke) => ['median day', 'one day in 100'].map((which, part) => line(`${label}, ${which}`,
      source.peaks.map((row, i) => ({x: data.windows[i], y: row[part]})), stroke, {pointRadius: 3, borderDash: part ? [4, 3] : []}));
  lineChart(section('Peaks by window', note), 'Peaks by window', [...lines('Record', data.record, colour.blue), ...lines('Draws', data.drawn, colour.orange)],
      {x: axis('Window, h', '', {min: 0, max: 24, ticks: {stepSize: 4}}), y: axis('Volume', 'l', {beginAtZero: true})});
}

document.title = `${data.name} – Thermocline`;
add(main, 'h1', data.name);
add(main, 'p', habits ? `${habits.good_days} days can be used. Over a year they point to ${amount(habits.daily_volume_l, 'l', 3)} a day.` :
  'The record has too few whole days to fit draws to: that takes a week.', 'verdict');
if (data.is_heat) add(main, 'p', 'Heat is shown as the water that it would warm by 45 K.', 'note');
remarks(main, 'Warnings', result.warnings, 'warnings');
if (data.days.length > 1) showDays();
if (data.drawn) {
  showHours();
  showPeaks();
}
finish();
