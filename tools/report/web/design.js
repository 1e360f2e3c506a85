// The page of a design: the winner, its rivals, and the front of volume against power.

function selectionTable(parent, selections) {
  const costs = Object.entries(selections[0].yearly_cost === null ? {price: 'Price'} : {price: 'Price', yearly_cost: 'Running cost a year', cost: 'Cost over its life'});
  table(parent, [...Object.keys(selections[0].set).map(inWords), ...costs.map(([, name]) => name)],
      selections.map(row => [...Object.values(row.set).map(writtenAmount), ...costs.map(([key]) => money(row[key]))]));
}

function showFront() {
  const point = row => ({x: row.volume_l ?? 0, y: row.power_kW, name: row.name});
  const datasets = [
    marks('Cheapest', result.best && result.power_kW !== null ? [{x: result.volume_l ?? 0, y: result.power_kW}] : [], true, {pointRadius: 8, pointStyle: 'rectRot', borderColor: colour.green, backgroundColor: colour.green}),
    line('Least power that holds', result.front.map(point), colour.blue, {pointRadius: 3}),
    marks('Rules for a store', result.rules.filter(rule => rule.volume_l !== null).map(point), true, {pointStyle: 'triangle', borderColor: colour.orange, backgroundColor: colour.orange}),
  ];
  const front = section('Volume against power', 'Designs above and to the right of the line hold. The line is an estimate, to some per cent, with the best of the other choices.');
  const scales = {x: axis('Volume', 'l', {beginAtZero: true, grace: '5%'}), y: axis('Power', 'kW', {beginAtZero: true, grace: '5%'})};
  lineChart(front, 'Volume against power', datasets, scales, {height: '22rem', plugins: [pointNames]});
  selectionTable(front, result.front);
}

if (result.best) {
  const values = Object.entries(result.best).map(([path, value]) => `${inWords(path)}: ${writtenAmount(value)}.`).join(' ');
  begin({holds: true, sentence: `The cheapest design costs ${money(result.cost)}. ${values}`, notes: [`It ${result.margin.basis}.`], plantNote: 'The cheapest design.'});
  selectionTable(section('The winner and the runners-up', 'Each is confirmed by the whole search and by CVODE.'), [{...result, set: result.best}, ...result.runners_up]);
} else {
  begin({holds: false, sentence: `No choice holds; ${result.reason}.`, plantNote: 'With the last offer of each choice.'});
}
if (result.front.length > 0) showFront();
if (result.rules.length > 0) {
  table(section('What the rules give'), ['Rule', 'Volume', 'Power'], result.rules.map(rule => [rule.name, rule.volume_l === null ? 'no store' : amount(rule.volume_l, 'l'), amount(rule.power_kW, 'kW', 3)]));
}
finish();
