// The page of one run.

function hygieneSection({rule, checks, time_in_growth_range_s: exposed, growth: index}) {
  const parent = section(rule ? `Hygiene, by ${rule.toUpperCase()}` : 'Hygiene', 'These are temperatures only, and show no plant to be safe.');
  if (checks.length > 0) {
    table(parent, ['Check', 'Verdict', 'Worst', 'Limit', 'When'], checks.map(check => [capitalised(check.description), check.holds,
      amount(check.worst, check.unit, 3), amount(check.limit, check.unit), check.time_s === null ? '–' : momentText(check.time_s)]));
  }
  if (exposed !== null) add(parent, 'p', `Stored drinking water is at ${span([25, 50], '°C')} for ${number(100 * exposed / result.duration_s, 2)} % of the time.`);
  if (index) add(parent, 'p', `With the mains at 1, the growth index reaches ${number(index.peak, 3)} in the store and ${number(index.at_outlet, 3)} at its outlet.`);
}

function sensorSection({sensors, balance}) {
  const parent = section('Each sensor', 'Errors are simulated less measured.');
  table(parent, ['Sensor', 'At', 'RMS error', 'Mean', 'Largest'], sensors.map(sensor => [sensor.name,
    sensor.kind === 'tank' ? amount(sensor.height_percent, '%', 3) : sensor.kind, fixed(sensor.rms_K, 'K', 2), fixed(sensor.bias_K, 'K', 2), fixed(sensor.largest_K, 'K')]));
  if (!balance) return;
  const logged = name => amount(balance[`${name}_kWh`], 'kWh', 3);
  add(parent, 'p', `By the log itself, ${logged('supplied')} is supplied, ${logged('delivered')} delivered, ${logged('loss')} lost and ` +
      `${logged('stored_change')} stored. That leaves ${logged('residual')}, or ${amount(balance.residual_percent, '%', 2)}.`, 'note');
}

function energySection() {
  const energy = result.energy_kWh;
  const decimals = Math.min(Math.max(3 - Math.floor(Math.log10(converted(Math.max(energy.supplied, energy.delivered, 1e-3), 'kWh'))), 0), 3);
  const figure = value => (Number(converted(value, 'kWh').toFixed(decimals)) + 0).toLocaleString('en-US', {minimumFractionDigits: decimals}).replace('-', '−');
  const parent = section('Energy', `Over ${duration(result.duration_s)}, by the solver ${result.solver}. The balance closes to ${amount(Math.max(Math.abs(energy.residual), 1e-6), 'kWh', 1)} or better.`);
  const names = {supplied: 'Supplied', delivered: 'Delivered at the taps', tank_loss: 'Lost from the store', pipe_loss: 'Lost from the pipes', stored_change: 'Added to the store', unmet: 'Wanted, but not delivered'};
  table(parent, ['Heat', shownUnit('kWh').name], Object.entries(names).map(([key, name]) => [name, figure(energy[key])]));
  if (result.heaters.length === 0) return;
  const heaters = section('Heaters');
  table(heaters, ['Heater', titled('Heat', 'kWh'), 'Input (kWh)', 'COP', 'Starts', 'Run time'], result.heaters.map(heater =>
    [heater.name, figure(heater.heat_kWh), number(heater.input_kWh), number(heater.seasonal_cop, 3), number(heater.starts, 9), duration(heater.on_time_s)]));
  for (const {name, disinfection, yield_kWh_per_m2: gain, ...solar} of result.heaters) {
    if (disinfection?.water_reached_percent >= 0 && disinfection.cycles > 0) {
      add(heaters, 'p', `${name}: its weakest disinfection reaches ${amount(disinfection.water_reached_percent, '%', 2)} of the stored drinking water.`, 'note');
    }
    if (!isMissing(gain)) {
      add(heaters, 'p', `${name}: yields ${amount(gain, 'kWh/m²', 3)} of the ${amount(solar.irradiation_kWh_per_m2, 'kWh/m²')} on its plane, which is ` +
          `${amount(solar.solar_fraction_percent, '%', 2)} of all heat, and stagnates for ${amount(solar.stagnation_h, 'h', 3)}.`, 'note');
    }
  }
}

function costSection() {
  const billed = result.heaters.filter(heater => heater.charges);
  const kinds = Object.entries({energy: 'Energy', peak: 'Peaks', water: 'Network water', return: 'Warm return', fixed: 'Fixed'}).filter(([key]) => billed.some(heater => heater.charges[key]));
  table(section('Cost', `The run costs ${money(result.cost)}, in the tariffs' own currency.`), ['Heater', ...kinds.map(([, name]) => name), 'In all'],
      billed.map(heater => [heater.name, ...kinds.map(([key]) => money(heater.charges[key])), money(heater.cost)]));
}

function verdictSentence({min_margin_K: margin, time_below_s: time, volume_below_l: volume, cold_days: days}) {
  const decimals = Math.abs(margin) < 0.5 ? 2 : 1;
  const moment = `${fixed(worst.supply_C, '°C', decimals)}, ${fixed(Math.abs(margin), 'K', decimals)} ` +
      `${margin < 0 ? 'below' : 'above'} the required ${amount(worst.setpoint_C, '°C')}, at ${momentText(worst.time_s)}.`;
  if (firstCold === null) return `The supply comes closest at ${moment}`;
  return `The supply falls to ${moment} It is too cool for ${duration(time)} and ${amount(volume, 'l', 3)} in all${days > 1 ? `, on ${days} days` : ''}, first at ${momentText(firstCold)}.`;
}

const notes = [result.rests_on_one_seed && 'This rests on one seed\'s draws.', origin !== null && isSeasonal() && 'Times keep the clock of the start, whatever summer time does.'];
if (worst || breach) {
  const hygiene = breach ? `Hygiene is not met: ${breach.description} is at ${amount(breach.worst, breach.unit, 3)}, against ${amount(breach.limit, breach.unit)}. ` : '';
  begin({holds: result.verdict.holds, sentence: hygiene + (worst ? verdictSentence(result.verdict) : ''), notes});
} else {
  begin({holds: null, word: 'DONE', sentence: 'No tap opens, so there is no verdict.', notes});
}

zoomableCharts();
const nearRows = rowsOf(data.close_up);
if (nearRows.length > 2 && nearRows.length < data.rows / 2) {
  const near = timeline(nearRows, nearRows[0].t, nearRows.at(-1).t);
  const parent = section('The worst moment, close up', `Every row around ${momentText(worst.time_s)}.`);
  supplyChart(parent, near);
  tankCharts(parent, near);
  flowCharts(parent, near);
}
if (result.hygiene) hygieneSection(result.hygiene);
if (result.measured?.sensors.length > 0) sensorSection(result.measured);
energySection();
if (!isMissing(result.cost)) costSection();
finish();
