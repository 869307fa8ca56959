// Labels, numbers, colours and axes that all the charts share.

// Okabe and Ito's colours, which readers with any common colour blindness can tell apart.
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#e69f00', '#cc79a7', '#56b4e9', '#555555', '#b8a800'];
const DASHES = ['solid', 'dash', 'dot', 'dashdot'];
const SYMBOLS = ['circle', 'square', 'diamond', 'triangle-up', 'x', 'triangle-down', 'cross'];

// These darken steadily, so that they also read in grey.
const RISK_SCALE = [[0, '#fdf3d0'], [0.25, '#fbc06b'], [0.5, '#ee7b47'], [0.75, '#b1305c'], [1, '#3b0f5c']];
const ORDERED = ['#9ccb3b', '#4ac16d', '#1fa187', '#277f8e', '#365c8d', '#46327e', '#440154'];
const INK = '#1c2430', SOFT = '#556070', GRID = '#e8ebef';

// Plotly reads its labels as a small dialect of HTML.
const escapeHtml = text => String(text).replace(/&/g, '&amp;').replace(/</g, '&lt;').replace(/>/g, '&gt;');

function wrap(text, width, mostLines = 4) {
  if (text.length <= width) return escapeHtml(text);
  const lines = [];
  for (const word of String(text).match(new RegExp(`\\S{1,${width}}\\s*`, 'gu')) ?? ['']) {
    if (lines.length && (lines.at(-1) + word).trimEnd().length <= width) lines[lines.length - 1] += word;
    else lines.push(word);
  }
  if (lines.length > mostLines) lines.splice(mostLines - 1, Infinity, lines[mostLines - 1].trimEnd() + '…');
  return lines.map(escapeHtml).join('<br>');
}

const numberFormats = {};
function number(value, digits = 4) {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e15)) return value.toExponential(digits - 1).replace(/\.?0+e/, 'e');
  if (size >= 10 ** digits) return (numberFormats.whole ??= new Intl.NumberFormat('en-US')).format(Math.round(value));
  return String(Number(value.toPrecision(digits)));
}

function display(column, row) {
  const value = column.values[row], scale = column.percent ? 100 : 1;
  if (value === null) return '–';
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (typeof value === 'string') return value;
  const text = column.upper?.[row] != null ? `< ${number(scale * column.upper[row], 2)}`
    : column.se?.[row] > 0 ? `${number(scale * value)} ± ${number(scale * column.se[row], 2)}`
      : number(scale * value);
  return column.percent ? text + '%' : text;
}

const heading = (label, unit) => unit && unit !== label.toLowerCase() ? `${label} (${unit})` : label;
const withUnit = (column, row) => `${display(column, row)} ${column.unit}`.trim();
const hover = (row, ...columns) =>
  [...new Set(columns)].filter(Boolean).map(column => wrap(`${column.label}: ${withUnit(column, row)}`, 56)).join('<br>');
const HOVER = { hovertemplate: '%{hovertext}<extra></extra>' };

const rowsOf = column => [...column.values.keys()];
const isNumeric = column => column.values.every(value => value === null || typeof value === 'number');
const isTime = column => column.values.every(value => value === null || /^\d{4}-\d\d-\d\d([T ]\d\d:\d\d.*)?$/.test(value));
const largest = values => values.reduce((a, b) => Math.max(a, b), -Infinity);
const least = values => values.reduce((a, b) => Math.min(a, b), Infinity);

// The rows for each value of a column, in order of first appearance.
function groups(column, rows = rowsOf(column)) {
  const found = new Map();
  for (const row of rows) {
    if (!found.has(column.values[row])) found.set(column.values[row], []);
    found.get(column.values[row]).push(row);
  }
  return [...found.values()];
}

const translucent = (colour, alpha) => `rgba(${[1, 3, 5].map(at => parseInt(colour.substr(at, 2), 16))},${alpha})`;

function axis(title, room, more = {}) {
  return {
    title: { text: wrap(title, Math.floor(room / 7), 3), standoff: 8, font: { color: SOFT, size: 12 } },
    automargin: true, gridcolor: GRID, linecolor: '#b9c0ca', zerolinecolor: '#b9c0ca', ticks: 'outside', ticklen: 3,
    tickcolor: '#b9c0ca', exponentformat: 'power', minexponent: 6, separatethousands: false, ...more,
  };
}

// At most so many round values between two positive numbers, to label a logarithmic scale.
function logTicks(low, high, most) {
  const ticksOf = (multiples, stride) => {
    const ticks = [];
    for (let power = stride * Math.floor(Math.log10(low) / stride); power <= Math.log10(high); power += stride) {
      ticks.push(...multiples.map(multiple => Number(`${multiple}e${power}`)));
    }
    return ticks.filter(tick => tick >= low * 0.999 && tick <= high * 1.001);
  };
  const choices = [[[1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8], 1], [[1, 2, 3, 5, 7], 1], [[1, 2, 5], 1], [[1, 3], 1]]
    .concat([1, 2, 3, 5, 10, 20, 50, 100].map(stride => [[1], stride]));
  const ticks = choices.map(choice => ticksOf(...choice)).find(each => each.length <= most);
  return ticks?.length > 1 ? ticks : [low, high];
}

// All in powers of ten if any needs it.
function logLabels(ticks) {
  const powers = least(ticks) < 1e-4 || largest(ticks) > 1e7;
  return ticks.map(tick => {
    if (!powers || tick === 1) return number(tick, 3);
    const [multiple, power] = tick.toExponential(1).split('e').map(Number);
    return `${multiple === 1 ? '' : multiple + '×'}10<sup>${String(power).replace('-', '−')}</sup>`;
  });
}

function colourBar(column, size, more = {}) {
  const big = largest(column.values);
  return {
    title: { text: wrap(heading(column.label, column.unit), 44, 2), side: 'top', font: { color: SOFT, size: 12 } },
    orientation: 'h', x: 1, xanchor: 'right', xpad: 12, y: 1.02, yanchor: 'bottom', ypad: 0, thickness: 9, outlinewidth: 0,
    nticks: 5, len: Math.min(300, size.width - 90), lenmode: 'pixels', tickangle: 0, tickfont: { size: 11 },
    exponentformat: 'power', minexponent: 4, tickformat: column.percent ? '~%' : big > 1e3 && big < 1e6 ? ',~f' : '', ...more,
  };
}
