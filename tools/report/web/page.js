// The frame of every page. Users' text only ever goes in through textContent or a canvas.

const main = document.querySelector('main');

function add(parent, tag, text, className) {
  const element = parent.appendChild(document.createElement(tag));
  if (text !== undefined) element.textContent = text;
  if (className) element.className = className;
  return element;
}

function button(parent, text, action) {
  const element = add(parent, 'button', text);
  element.addEventListener('click', action);
  return element;
}

function section(title, note, parent = main) {
  const element = add(parent, 'section');
  add(element, 'h2', title);
  if (note) add(element, 'p', note, 'note lead');
  return element;
}

/** A cell may be a verdict, given as true or false. */
function table(parent, header, rows) {
  const element = add(add(parent, 'div', undefined, rows.length > 8 ? 'scroll' : 'scroll short'), 'table');
  const head = add(add(element, 'thead'), 'tr');
  for (const text of header) add(head, 'th', text);
  const body = add(element, 'tbody');
  for (const row of rows) {
    const line = add(body, 'tr');
    for (const cell of row) {
      if (typeof cell === 'boolean') add(line, 'td', cell ? 'holds' : 'FAILS', cell ? 'holds' : 'fails');
      else add(line, 'td', cell);
    }
  }
}

/** Each text once, after the names of all that it concerns. An entry is a text, or a name and a text. */
function remarks(parent, title, entries, className) {
  const owners = new Map();
  for (const [name, text] of entries.map(entry => typeof entry === 'string' ? [null, entry] : entry)) {
    owners.set(text, [...owners.get(text) ?? [], name].filter(Boolean));
  }
  if (owners.size === 0) return;
  const box = add(parent, 'aside', undefined, className);
  add(box, 'h3', title);
  const list = add(box, 'ul');
  for (const [text, names] of owners) add(list, 'li', names.length > 0 ? `${names.join(', ')}: ${text}` : text);
}

/** The verdict, what qualifies it, and the plant. `holds` is null where there is no verdict. */
function begin({holds, word = holds ? 'HOLDS' : 'FAILS', sentence, notes = [], warnings = result.warnings, plantNote}) {
  document.title = `${result.name} – Thermocline`;
  add(main, 'h1', result.name);
  const verdict = add(main, 'p', undefined, holds === null ? 'verdict' : `verdict ${holds ? 'holds' : 'fails'}`);
  add(verdict, 'strong', word);
  verdict.append(' ', sentence);
  const assumed = result.construction ? [`This assumes ${result.construction} construction.`] : [];
  const demand = result.verdict?.holds === undefined && result.demand?.description || plant?.demand_in_words;
  if (demand) assumed.push(`Its demand is ${demand}.`);
  add(main, 'p', [...notes, ...assumed].filter(Boolean).join(' '), 'note');
  remarks(main, 'Warnings', warnings, 'warnings');
  if (plant === null) {
    section('The plant', 'It cannot be drawn without its files, which are not at hand. The appendix has its inputs.');
    return;
  }
  const parent = section('The plant', plantNote);
  drawPlant(parent);
  describePlant(parent);
}

function finish() {
  if (data.inputs) {
    const appendix = add(main, 'details');
    add(appendix, 'summary', 'Appendix: the inputs');
    add(appendix, 'pre', data.inputs);
  }
  add(main, 'footer', `Thermocline ${data.version}. Charts by Chart.js (MIT licence).`);
}
