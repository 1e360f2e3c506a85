// A run's clock and calendar. A time is in seconds since the start. An undated run starts on 1 January, and has no
// leap years.

const [HOUR, DAY] = [3600, 86400];
const YEAR = 365 * DAY;
const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
const origin = result.start ? Date.parse(`${result.start.slice(0, 19)}Z`) / 1000 : null;
const sinceMidnight = time => ((time + (origin ?? 0)) % DAY + DAY) % DAY;
const dateAt = time => new Date(1000 * Math.round(origin === null ? Date.UTC(2001, 0) / 1000 + time % YEAR : origin + time));
const isSeasonal = () => result.duration_s > 60 * DAY;

function clockText(time, withSeconds) {
  return dateAt(time).toISOString().slice(11, withSeconds ? 19 : 16);
}

function dayText(time) {
  if (origin === null && !isSeasonal()) return `day ${Math.floor(time / DAY) + 1}`;
  return `${dateAt(time).getUTCDate()} ${MONTHS[dateAt(time).getUTCMonth()]}`;
}

function yearText(time) {
  if (origin !== null) return ` ${dateAt(time).getUTCFullYear()}`;
  return result.duration_s > YEAR + DAY ? `, year ${Math.floor(time / YEAR) + 1}` : '';
}

function momentText(time) {
  const clock = clockText(time, result.duration_s <= 3 * HOUR);
  return origin === null && result.duration_s <= DAY ? clock : `${clock} on ${dayText(time)}${yearText(time)}`;
}

/** The starts of the months, from the one that holds `from` to the first that is not before `to`. */
function monthStarts(from, to) {
  const startOf = index => origin === null ? Math.floor(index / 12) * YEAR + (Date.UTC(2001, index % 12) - Date.UTC(2001, 0)) / 1000 :
    Date.UTC(Math.floor(index / 12), index % 12) / 1000 - origin;
  let index = 12 * (origin === null ? Math.floor(from / YEAR) : dateAt(from).getUTCFullYear()) + dateAt(from).getUTCMonth();
  const starts = [{index, time: startOf(index)}];
  while (starts.at(-1).time < to) starts.push({index: ++index, time: startOf(index)});
  return starts;
}

/** At most so many ticks, on round minutes, hours, days or months. */
function timeTicks(from, to, most) {
  const steps = [1, 5, 10, 30, 60, 120, 300, 600, 900, 1800, HOUR, 2 * HOUR, 3 * HOUR, 6 * HOUR, 12 * HOUR, DAY, 2 * DAY, 4 * DAY, 7 * DAY, 14 * DAY];
  const step = steps.find(each => (to - from) / each <= most);
  if (step === undefined) {
    const months = monthStarts(from, to).filter(({time}) => time >= from && time < to);
    const stride = [1, 2, 3, 6, 12, 24, 60, 120, 240, 600].find(each => months.length / each <= most);
    return months.filter(({index}) => index % stride === 0).map(({index, time}) => ({value: time, text: MONTHS[index % 12] + (index % 12 ? '' : yearText(time))}));
  }
  const ticks = [];
  for (let time = from - sinceMidnight(from); time <= to; time += step) {
    const isDay = sinceMidnight(time) === 0 && (origin !== null || result.duration_s > DAY);
    if (time >= from && !(isDay && time >= result.duration_s)) ticks.push({value: time, text: isDay ? dayText(time) : clockText(time, step < 60)});
  }
  return ticks;
}

function timeAxis(from, to) {
  const lastDay = Math.max(from, to - 1);
  const days = dayText(from) + (dayText(lastDay) === dayText(from) && to - from <= DAY ? '' : `${yearText(from) === yearText(lastDay) ? '' : yearText(from)} to ${dayText(lastDay)}`);
  return axis(origin === null && result.duration_s <= DAY ? 'Time' : capitalised(days) + yearText(lastDay), '', {
    min: from,
    max: to,
    afterBuildTicks: scale => { scale.ticks = timeTicks(from, to, Math.max(3, (scale.chart.width - 120) / 58)); },
    ticks: {autoSkip: false, maxRotation: 0, callback: (value, i, ticks) => ticks[i].text},
    describe: momentText,
    csvTitle: origin === null ? 'Time (s)' : 'Time',
    csvValue: time => origin === null ? time : dateAt(time).toISOString().slice(0, 19).replace('T', ' '),
  });
}
