// The plant as a drawing. Each tank has a column: its sources stand to the left of it, and its sensors to the right.

const PIPE = {cold: '#2b6cc4', hot: '#c2452d', primary: '#8a6d1d'};
const BOX = {width: 104, height: 32};

function shape(parent, tag, attributes, text) {
  const element = parent.appendChild(document.createElementNS('http://www.w3.org/2000/svg', tag));
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  if (text !== undefined) element.textContent = text;
  return element;
}

const clipped = (text, most) => [...text].length > most ? `${[...text].slice(0, most - 1).join('')}…` : text;

/** Whatever stands in a box beside a tank: heaters and streams, each with the tank of its column. */
function sideParts() {
  const heaters = plant.heaters.map((heater, i) => ({...heater, label: heaterLabel(heater, i), detail: sizeText(heater) || sourceWord(heater)}));
  const streams = plant.streams.map(({name, from, to}) => ({label: name, detail: 'given flow', via: {type: 'direct', from, to}}));
  return [...heaters, ...streams].map(part => ({...part, column: part.via.from?.tank}));
}

class Drawing {
  constructor(svg) {
    [this.pipes, this.vessels, this.inner, this.labels] = [0, 1, 2, 3].map(() => shape(svg, 'g', {}));
    this.parts = sideParts();
    const crowd = Math.max(0, ...plant.tanks.map((tank, i) => this.parts.filter(part => part.column === i).length));
    const tallest = Math.max(plant.tanks.length > 0 ? 180 : 0, (BOX.height + 8) * crowd);
    this.lanes = 0;
    this.supplyY = plant.tanks.length > 0 ? 46 : 30;
    this.floor = this.supplyY + 22 + tallest;
    this.placeTanks(tallest);
  }

  /** Buffers come first, and a tank in the circulation last. */
  placeTanks(tallest) {
    const highest = Math.max(...plant.tanks.map(tank => tank.height));
    const rank = i => ['buffer', 'series', 'loop'].indexOf(plant.tanks[i].role);
    this.order = plant.tanks.map((tank, i) => i).sort((a, b) => rank(a) - rank(b));
    this.tanks = [];
    this.end = 14;
    for (const i of this.order) {
      const tank = plant.tanks[i];
      const height = tallest * (tank.lies ? 0.6 : Math.max(0.6, tank.height / highest));
      const left = this.end + (this.parts.some(part => part.column === i) ? BOX.width + 52 : 52);
      const right = left + (tank.lies ? 140 : 72);
      this.tanks[i] = {start: this.end, left, right, height, y: share => this.floor - height * (0.03 + 0.94 * share)};
      this.end = right + 84;
    }
  }

  text(x, y, words, anchor = 'middle', more = {}) {
    shape(this.labels, 'text', {x, y, 'text-anchor': anchor, ...more}, words);
  }

  pipe(path, stroke, more = {}) {
    shape(this.pipes, 'path', {d: path, stroke, fill: 'none', 'stroke-width': 2, 'stroke-linejoin': 'round', ...more});
  }

  arrow(x, y, direction, fill) {
    shape(this.inner, 'path', {d: `M${x} ${y}l${-7 * direction} -4v8z`, fill});
  }

  zigzag(tank, from, to, stroke) {
    const turns = Math.max(1, Math.round(Math.abs(to - from) / 16));
    const [near, far] = [tank.left + 10, tank.right - 14];
    const points = Array.from({length: 2 * turns + 1}, (unused, i) => `${i % 2 ? far : near} ${from + (to - from) * i / (2 * turns)}`);
    shape(this.inner, 'path', {d: `M${tank.left} ${from}L${points.join('L')}H${tank.left}`, stroke, fill: 'none', 'stroke-width': 2, 'stroke-linejoin': 'round'});
  }

  box(x, y, {label, detail}) {
    const frame = shape(this.vessels, 'rect', {x, y: y - BOX.height / 2, ...BOX, rx: 4, fill: '#fbf4e4', stroke: PIPE.primary});
    shape(frame, 'title', {}, label);
    this.text(x + BOX.width / 2, y - 3, clipped(label, 15), 'middle', {'font-weight': 600});
    this.text(x + BOX.width / 2, y + 10, clipped(detail, 17));
  }

  exchanger(x, y) {
    shape(this.vessels, 'path', {d: `M${x} ${y - 16}h14v32h-14zl14 32M${x + 14} ${y - 16}l-14 32`, fill: '#fff', stroke: colour.ink});
  }

  drawTank(i) {
    const [tank, {left, right, height}] = [plant.tanks[i], this.tanks[i]];
    const body = {x: left, y: this.floor - height, width: right - left, height, rx: 9, stroke: colour.ink, 'stroke-width': 1.5};
    if (tank.count > 1) shape(this.vessels, 'rect', {...body, x: left + 5, y: body.y - 5, fill: '#fff'});
    shape(this.vessels, 'rect', {...body, fill: 'url(#water)'});
    const caption = [plant.tanks.length > 1 && clipped(tank.name, 20), volumeText(tank), tank.inside && `inside ${clipped(plant.tanks[tank.inside.tank].name, 14)}`];
    caption.filter(Boolean).forEach((words, row) => this.text((left + right) / 2, this.floor + 44 + 13 * row, words, 'middle', {'font-weight': row ? 400 : 600}));
    if (!tank.inside) return;
    const host = this.tanks[tank.inside.tank];
    shape(this.inner, 'rect', {x: host.right - 34, y: host.y(tank.inside.to), width: 26, height: host.y(tank.inside.from) - host.y(tank.inside.to), rx: 5, fill: '#ffffff90', stroke: colour.ink, 'stroke-dasharray': '3 2'});
  }

  /** From a point beside a part to a port. Another tank is reached over the top, or under the floor. */
  connect(x, y, column, port, stroke) {
    const tank = this.tanks[port.tank];
    const turn = this.lanes++ % 4;
    if (port.tank === column) return this.pipe(`M${x} ${y}H${tank.left - 12 - 4 * turn}V${tank.y(port.at)}H${tank.left}`, stroke);
    const lane = port.at < 0.5 ? this.floor + 20 + 3 * turn : 8 + 6 * turn;
    return this.pipe(`M${x} ${y}h${4 + 3 * turn}V${lane}H${tank.left - 12 - 4 * turn}V${tank.y(port.at)}H${tank.left}`, stroke);
  }

  drawRoute({via: {type, from, to}, column}, x, y) {
    const tank = this.tanks[column];
    const [start, end] = [tank.y(from.at), this.tanks[to.tank].y(to.at)];
    if (type === 'element' || type === 'wrap') {
      this.connect(x, y, column, {tank: column, at: (from.at + to.at) / 2}, PIPE.primary);
      const d = type === 'wrap' ? `M${tank.left} ${start}V${end}M${tank.right} ${start}V${end}` : `M${tank.left} ${start}h10${'l4 -4l4 4'.repeat(5)}`;
      shape(this.inner, 'path', {d, stroke: PIPE.primary, fill: 'none', 'stroke-width': type === 'wrap' ? 6 : 2.5});
      return;
    }
    const [upper, lower] = type === 'coil' ? (from.at > to.at ? [from, to] : [to, from]) : [to, from];
    if (type === 'exchanger') this.exchanger(x, y);
    const side = x + (type === 'exchanger' ? 14 : 0);
    this.connect(side, y - 8, column, upper, type === 'coil' ? PIPE.primary : PIPE.hot);
    this.connect(side, y + 8, column, lower, type === 'coil' ? PIPE.primary : PIPE.cold);
    if (type === 'coil') this.zigzag(tank, start, end, PIPE.primary);
    else this.arrow(this.tanks[to.tank].left, end, 1, PIPE.hot);
  }

  /** Moves heights apart until they are `gap` clear of each other, from the bottom up. */
  static spread(items, gap, lowest) {
    items.sort((a, b) => b.y - a.y).forEach((item, i) => { item.shownY = Math.min(item.y, i ? items[i - 1].shownY - gap : lowest); });
    return items;
  }

  drawParts(column) {
    const tank = this.tanks[column];
    const own = this.parts.filter(part => part.column === column).map(part => ({part, y: (tank.y(part.via.from.at) + this.tanks[part.via.to.tank].y(part.via.to.at)) / 2}));
    const placed = Drawing.spread(own, BOX.height + 8, this.floor - BOX.height / 2 - 12);
    placed.forEach(({part, shownY}, i) => {
      const y = Math.max(shownY, this.supplyY + 24 + (placed.length - 1 - i) * (BOX.height + 8));
      this.box(tank.start + 6, y, part);
      this.drawRoute(part, tank.start + 6 + BOX.width, y);
      for (const [port, dy, dx] of part.buffer ? [[part.buffer.from, -8, 12], [part.buffer.to, 8, 16]] : []) {
        const buffer = this.tanks[port.tank];
        this.pipe(`M${buffer.right} ${buffer.y(port.at)}H${tank.start + 6 - dx}V${y + dy}h${dx}`, PIPE.primary);
      }
    });
  }

  drawSensors(column) {
    const tank = this.tanks[column];
    const sensors = plant.heaters.flatMap(({sensor, off_sensor: second}, i) => [[sensor, second ? ' on' : ''], [second, ' off']]
        .filter(([place]) => place?.tank === column).map(([place, job]) => ({y: tank.y(place.at), words: `T${i + 1}${job} ${heightText(place)}`})));
    for (const {y, shownY, words} of Drawing.spread(sensors, 12, this.floor)) {
      shape(this.inner, 'circle', {cx: tank.right - 6, cy: y, r: 3.5, fill: '#fff', stroke: colour.ink, 'stroke-width': 1.5});
      this.text(tank.right + 4, shownY + 4, words, 'start', {class: 'haloed'});
    }
  }

  /** Where water leaves a tank for the supply line: through the lid, or by its side. */
  outletPath(i) {
    const [tank, share] = [this.tanks[i], plant.tanks[i].outlet];
    return share > 0.97 ? `M${(tank.left + tank.right) / 2} ${tank.y(1)}V${this.supplyY}` : `M${tank.right} ${tank.y(share)}h76V${this.supplyY}`;
  }

  /** The end of a path that runs under the floor into a tank's inlet. */
  inletPath(i, share, stroke) {
    const tank = this.tanks[i];
    this.arrow(tank.left, tank.y(share), 1, stroke);
    return `V${this.floor + 12}H${tank.left - 9}V${tank.y(share)}H${tank.left}`;
  }

  /** Draws the way from the mains to the supply line, and returns how far along that it has come. */
  drawStores() {
    const {delivery, tanks} = plant;
    const inSeries = this.order.filter(i => tanks[i].role === 'series');
    const mains = this.floor + 12;
    if (inSeries.length === 0) {
      this.text(4, this.supplyY - 8, 'Cold', 'start', {fill: PIPE.cold});
      this.pipe(`M4 ${this.supplyY}H48`, PIPE.cold);
      return 48;
    }
    if (delivery.type === 'coil') {
      const tank = this.tanks[delivery.from.tank];
      this.zigzag(tank, tank.y(delivery.from.at), tank.y(delivery.to.at), PIPE.cold);
      this.pipe(`M4 ${mains}${this.inletPath(delivery.from.tank, delivery.from.at, PIPE.cold)}`, PIPE.cold);
      this.pipe(`M${tank.left} ${tank.y(delivery.to.at)}h-6V${this.supplyY}H${this.end}`, PIPE.hot);
    } else {
      const entry = delivery.type === 'exchanger' ? `M${this.end} ${this.supplyY + 16}h-5` : `M4 ${mains}`;
      this.pipe(entry + this.inletPath(inSeries[0], tanks[inSeries[0]].inlet, PIPE.cold), PIPE.cold);
      inSeries.forEach((i, k) => {
        const next = inSeries[k + 1];
        this.pipe(this.outletPath(i) + (next === undefined ? `H${this.end}` : `H${this.tanks[i].right + 76}${this.inletPath(next, tanks[next].inlet, PIPE.hot)}`), PIPE.hot);
      });
    }
    if (delivery.type !== 'exchanger') {
      this.text(4, mains + 15, 'Cold water', 'start', {fill: PIPE.cold});
      return this.end;
    }
    this.exchanger(this.end, this.supplyY + 8);
    this.pipe(`M${this.end + 26} ${mains}V${this.supplyY + 16}h-12`, PIPE.cold);
    this.text(this.end + 26, mains + 15, 'Cold water', 'middle', {fill: PIPE.cold});
    return this.end + 14;
  }

  drawCirculation(x) {
    const {to} = plant.circulation;
    const tank = to && this.tanks[to.tank];
    const isFar = to && to.tank !== this.order.at(-1);
    const [pump, y] = [this.supplyY + 34, to ? tank.y(to.at) : 0];
    let back = `V${this.floor + 12}H${{exchanger: this.end + 26, none: 40}[plant.delivery.type] ?? this.tanks[plant.delivery.from?.tank]?.left - 9}`;
    if (plant.delivery.type === 'none') back = `V${pump + 14}H40V${this.supplyY}`;
    if (to) back = isFar ? `V${this.floor + 28}H${tank.right + 70}V${y}H${tank.right}` : `V${Math.max(y, pump + 12)}H${tank.right + 80}V${y}H${tank.right}`;
    this.pipe(`M${x} ${this.supplyY}${back}`, PIPE.hot, {'stroke-dasharray': '5 3'});
    if (to) this.arrow(tank.right, y, -1, PIPE.hot);
    shape(this.vessels, 'circle', {cx: x, cy: pump, r: 8, fill: '#fff', stroke: colour.ink});
    shape(this.vessels, 'path', {d: `M${x - 6} ${pump - 4}h12l-6 11z`, fill: colour.ink});
    this.text(x + 12, pump + 4, 'Loop', 'start');
    plant.tanks.forEach((each, i) => each.role === 'loop' && this.pipe(this.outletPath(i), PIPE.hot));
  }

  /** Returns the width. */
  draw() {
    for (const i of this.order) {
      this.drawTank(i);
      this.drawParts(i);
      this.drawSensors(i);
    }
    const start = this.drawStores();
    let x = start + (plant.delivery.type === 'exchanger' ? 24 : 4);
    for (const part of this.parts.filter(each => each.column === undefined)) {
      this.box(x, this.supplyY, part);
      x += BOX.width + 12;
    }
    if (plant.delivery.temperature && ['valve', 'direct', 'coil'].includes(plant.delivery.type)) {
      shape(this.vessels, 'path', {d: `M${x} ${this.supplyY - 7}v14l20 -14v14z`, fill: '#fff', stroke: colour.ink});
      this.text(x + 10, this.supplyY - 12, span(plant.delivery.temperature, '°C'));
      x += 28;
    }
    if (plant.circulation) this.drawCirculation(x += 6);
    this.pipe(`M${start} ${this.supplyY}H${x + 18}`, PIPE.hot);
    this.arrow(x + 24, this.supplyY, 1, PIPE.hot);
    this.text(x + 28, this.supplyY + 4, 'Taps', 'start', {'font-weight': 600});
    return x + 62;
  }
}

function drawPlant(parent) {
  const svg = shape(add(parent, 'div', undefined, 'scroll drawing'), 'svg', {role: 'img', 'aria-label': 'The plant, which the list below describes'});
  const water = shape(shape(svg, 'defs', {}), 'linearGradient', {id: 'water', x2: 0, y2: 1});
  ['#f6cfc2', '#f7f1ec', '#cfe0f5'].forEach((tint, i) => shape(water, 'stop', {offset: i / 2, 'stop-color': tint}));
  const drawing = new Drawing(svg);
  const width = drawing.draw();
  const captions = Math.max(0, ...plant.tanks.map(tank => 1 + (plant.tanks.length > 1) + Boolean(tank.inside)));
  svg.setAttribute('viewBox', `0 0 ${width} ${drawing.floor + 38 + 13 * captions}`);
  Object.assign(svg.style, {maxWidth: `${1.25 * width}px`, minWidth: `${0.7 * width}px`});
  if (0.7 * width > svg.parentNode.clientWidth) add(parent, 'p', 'The drawing goes on to the right.', 'note hint');
}
