// The plant's main data, in words.

const SOURCE_WORDS = new Map(Object.entries({
  electric: 'electric', boiler: 'boiler', heatpump: 'heat pump', microbooster: 'micro-booster', districtheating: 'district heating',
  buffer: 'from the buffer', solar: 'solar collectors',
}));
const sourceWord = heater => SOURCE_WORDS.get(heater.source.toLowerCase().replace(/[^a-z]/g, '')) ?? heater.source;
const heightText = place => amount(Math.round(100 * place.at), '%');
const placeText = place => heightText(place) + (plant.tanks.length > 1 ? ` of ${plant.tanks[place.tank].name}` : '');
const volumeText = tank => (tank.count > 1 ? `${tank.count} × ` : '') + amount(tank.volume, 'l');
const heaterLabel = ({name}, i) => name === `heater ${i + 1}` ? name : `${i + 1}. ${name}`;
const clauses = (...parts) => capitalised(parts.filter(Boolean).join('; '));

function sizeText(heater) {
  if (heater.area) return amount(heater.area, 'm²', 3);
  return heater.power ? span(heater.power, 'kW', 3) : '';
}

function tankText(tank) {
  const role = {loop: 'in the circulation', buffer: 'a buffer of heating water'}[tank.role];
  return clauses(`${volumeText(tank)}, ${tank.lies ? 'lying, ' : ''}${amount(tank.height, 'm', 3)} high, ${tank.construction} construction`, role,
      tank.inside && `inside ${plant.tanks[tank.inside.tank].name}`, tank.ua > 0 ? `loses ${amount(tank.ua, 'W/K', 3)}` : 'no loss');
}

function routeText({type, from, to}) {
  if (type === 'inline') return 'heats the water as it passes';
  if (type === 'element') return `heats at ${placeText(from)}`;
  const kind = {wrap: 'wrapped round the wall', coil: 'coil', direct: 'charges directly', exchanger: 'charges through an exchanger'}[type];
  return `${kind} from ${from.tank === to.tank ? heightText(from) : placeText(from)} to ${placeText(to)}`;
}

function controlText({sensor, off_sensor: second, thresholds, via, area}) {
  if (area) return `differential control at ${placeText(sensor)}`;
  if (!thresholds) return sensor || via.type === 'inline' ? '' : 'no thermostat';
  const [on, off] = thresholds.map(each => span(each, '°C'));
  return second ? `on below ${on} at ${placeText(sensor)}, off above ${off} at ${placeText(second)}` : `on below ${on} and off above ${off} at ${placeText(sensor)}`;
}

function heaterText(heater) {
  return clauses([sourceWord(heater), sizeText(heater), !heater.area && heater.supply && `up to ${span(heater.supply, '°C')}`].filter(Boolean).join(', '),
      routeText(heater.via), controlText(heater), heater.windows && `runs ${heater.windows}`,
      heater.disinfection && `disinfects at ${amount(heater.disinfection, '°C')}`);
}

function demandText({standard, file, draws, flats, is_random: isRandom}) {
  const owner = flats ? `, for ${flats} ${flats === '1' ? 'flat' : 'flats'}` : '';
  if (file) return `The profile in ${file}`;
  if (isRandom) return `Random draws${owner}`;
  if (draws > 0) return `${draws} listed ${draws === 1 ? 'draw' : 'draws'}`;
  return standard && standard !== 'none' ? `The standard cycle ${standard}${owner}` : 'None';
}

function describePlant(parent) {
  const {tanks, heaters, streams, circulation: loop, delivery} = plant;
  const way = {valve: 'each tap blends in cold water', direct: 'straight from the store', exchanger: 'through a heat exchanger', coil: 'through a coil in the store', none: 'with no store'};
  const rows = [
    ...tanks.map(tank => [tanks.length > 1 ? tank.name : 'Tank', tankText(tank)]),
    ...heaters.map((heater, i) => [heaterLabel(heater, i), heaterText(heater)]),
    ...streams.map(stream => [stream.name, `A given flow, in at ${placeText(stream.to)} and out at ${placeText(stream.from)}`]),
    loop && ['Circulation', clauses(span(loop.flow, 'l/h', 3), `its pipes lose ${amount(loop.ua, 'W/K', 3)}`, loop.to && `returns at ${placeText(loop.to)}`, loop.windows && `runs ${loop.windows}`)],
    ['Delivery', clauses(way[delivery.type], delivery.temperature && `sent at ${span(delivery.temperature, '°C')}`)],
    ['Demand', `${demandText(plant.demand)}, over ${duration(plant.duration)}`],
    ['Conditions', `Cold water at ${span(plant.cold_water, '°C', 3)}, in a room at ${span(plant.ambient, '°C', 3)}`],
    ['Required', plant.setpoint ? `At least ${span(plant.setpoint, '°C')} while a tap is open` : 'Each tap\'s own temperature'],
  ];
  const list = add(parent, 'dl');
  for (const [term, text] of rows.filter(Boolean)) {
    const row = add(list, 'div');
    add(row, 'dt', term);
    add(row, 'dd', text);
  }
}
