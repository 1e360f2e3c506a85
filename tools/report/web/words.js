'use strict';
// Numbers, units and names, as a page words them. Values stay in the units of the JSON until they are shown.

const data = JSON.parse(document.getElementById('data').textContent);
const result = data.result;
const plant = data.plant;

const isMissing = value => value === null || value === undefined;
const shownUnit = unit => Object.hasOwn(data.units, unit) ? data.units[unit] : {name: unit, factor: 1, offset: 0};
const converted = (value, unit) => isMissing(value) ? null : value * shownUnit(unit).factor + shownUnit(unit).offset;
const capitalised = text => text.charAt(0).toUpperCase() + text.slice(1);

function number(value, digits = 4) {
  return isMissing(value) ? '–' : (value + 0).toLocaleString('en-US', {maximumSignificantDigits: digits}).replace('-', '−');
}

function amount(value, unit, digits = 4) {
  const {name} = shownUnit(unit);
  return isMissing(value) ? '–' : `${number(converted(value, unit), name === unit ? digits : Math.min(digits, 4))} ${name}`.trim();
}

function fixed(value, unit, decimals = 1) {
  return isMissing(value) ? '–' : `${converted(value, unit).toFixed(decimals).replace('-', '−')} ${shownUnit(unit).name}`;
}

/** One value, or "8 to 14 °C". */
function span([low, high], unit, digits = 4) {
  const end = amount(high, unit, digits);
  return amount(low, unit, digits) === end ? end : `${amount(low, unit, digits).split(' ')[0]} to ${end}`;
}

/** A value as an input has it, such as "300 l". */
function writtenAmount(text) {
  const [, figure, unit] = /^(-?[\d.]+) ?(\S+)$/.exec(text) ?? [];
  return Object.hasOwn(data.units, unit) ? amount(Number(figure), unit) : String(text);
}

function signedPercent(value, decimals = 1) {
  return isMissing(value) ? '–' : `${value < 0 ? '−' : '+'}${Math.abs(value).toFixed(Math.abs(value) < 1 ? 1 : decimals)} %`;
}

function money(value) {
  const decimals = Math.abs(value) < 100 ? 2 : 0;
  return isMissing(value) ? '–' : value.toLocaleString('en-US', {minimumFractionDigits: value === 0 ? 0 : decimals, maximumFractionDigits: decimals});
}

function duration(seconds) {
  if (seconds > 4 * 86400) return amount(seconds / 86400, 'd', 3);
  return seconds > 4 * 3600 ? amount(seconds / 3600, 'h', 3) : amount(seconds / 60, 'min', 3);
}

function titled(name, unit) {
  return unit ? `${name} (${shownUnit(unit).name})` : name;
}

const KEY_WORDS = new Map(Object.entries({
  on_below: 'cut-in', off_above: 'cut-out', windows: 'charging times', sensor: 'sensor height', ua: 'UA', cop: 'COP', at: 'height',
  supply: 'supply temperature', ambient: 'room temperature', cold_water: 'cold-water temperature', total_volume: 'volume of all tanks',
  size_by: 'sizing', require: 'required',
}));

/** A path in words: "heaters.0.source.power" becomes "Power of" and the heater's name. */
function inWords(path) {
  const words = keys => keys.filter(key => !['source', 'via', 'control', 'random', 'simulation'].includes(key))
      .map(key => KEY_WORDS.get(key) ?? key.replaceAll('_', ' ')).join(' ');
  const [list, entry, ...rest] = path.split('.');
  if (!['heaters', 'tanks', 'streams'].includes(list) || rest.length === 0) return capitalised(words(path.split('.')) || path);
  const name = entry === '*' ? `all ${list}` : (/^\d+$/.test(entry) ? plant?.[list][entry]?.name ?? `${list.slice(0, -1)} ${Number(entry) + 1}` : entry);
  return `${capitalised(words(rest) || rest.join(' '))} of ${name}`;
}
