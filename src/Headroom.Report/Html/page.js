// Draws every chart at the width it has, and again when that changes or the page is printed.

const KINDS = { LineChart, BarChart, ScatterChart, AreaChart, HeatMap, NetworkChart };
const PRINT_WIDTH = 670;
const { charts, tables } = JSON.parse(document.getElementById('chart-data').textContent);
const figures = [...document.querySelectorAll('figure')];
const captions = figures.map(figure => figure.querySelector('figcaption').textContent);
const touch = matchMedia('(pointer: coarse)').matches;

// Plotly draws a chart again whenever a label outgrows its margin, so the margins start wide enough for most.
function roomFor(data, layout, size) {
  const names = layout.showlegend ? data.filter(trace => trace.showlegend !== false).map(trace => trace.name ?? '') : [];
  const widths = names.map(name => 48 + 6.5 * Math.min(40, name.length)), room = size.width - 90;
  const lines = widths.reduce((a, b) => a + b, 0) <= room ? Math.min(1, names.length)
    : Math.ceil(names.length / Math.max(1, Math.floor(room / largest(widths))));
  const left = layout.yaxis.tickformat === ',~f' ? 78 : 68;
  return {
    margin: { l: left, r: 24, t: 14 + 20 * lines, b: layout.xaxis.type === 'date' ? 68 : 50 },
    height: (layout.height ?? size.height) + 20 * Math.max(0, lines - 2),
  };
}

function draw(index, printing) {
  const figure = figures[index], holder = figure.querySelector('.plots');
  const size = { width: printing ? PRINT_WIDTH : holder.clientWidth, height: printing ? 265 : 340 };
  const plots = KINDS[charts[index].kind](charts[index].settings, tables, size);
  figure.querySelector('figcaption').textContent = `${captions[index]} ${plots[0].note ?? ''}`.trim();
  return Promise.all(plots.map(({ data, layout }, panel) => Plotly.react(
    holder.children[panel] ?? holder.appendChild(document.createElement('div')),
    data,
    {
      ...size, hovermode: 'closest', dragmode: touch ? false : 'zoom',
      font: { family: getComputedStyle(document.body).fontFamily, size: 12, color: INK },
      hoverlabel: { bgcolor: '#fff', bordercolor: SOFT, font: { color: INK }, align: 'left' },
      modebar: { orientation: 'v' }, ...layout, ...(layout.margin ? {} : roomFor(data, layout, size)),
      legend: { orientation: 'h', x: 0, y: 1.01, yanchor: 'bottom', traceorder: 'normal', ...layout.legend },
    },
    { displaylogo: false, modeBarButtons: [['toImage', 'resetScale2d']], displayModeBar: touch ? false : 'hover' })));
}

// Paper cannot scroll, so a wide table shrinks to fit it.
function fitTables(printing) {
  for (const table of document.querySelectorAll('table')) {
    table.style.zoom = '';
    if (!printing) continue;
    const rows = [...table.rows].slice(table.tHead ? 1 : 0, 60);
    const widths = [...rows[0].cells].map((_, i) => Math.min(24, largest(rows.map(row => row.cells[i].textContent.length))));
    const width = widths.reduce((sum, letters) => sum + 5.6 * Math.max(9, letters) + 10, 0);
    table.style.zoom = String(Math.min(1, PRINT_WIDTH / width));
  }
}

let drawnWidth = innerWidth;
function drawAll(printing) {
  drawnWidth = innerWidth;
  fitTables(printing);
  return Promise.all(figures.map((_, index) => draw(index, printing)));
}

let pending;
addEventListener('resize', () => {
  clearTimeout(pending);
  pending = setTimeout(() => innerWidth !== drawnWidth && !matchMedia('print').matches && drawAll(false), 150);
});
addEventListener('beforeprint', () => drawAll(true));
addEventListener('afterprint', () => setTimeout(drawAll, 0, false));

// One at a time, so that the page can be read and scrolled while the later charts are drawn.
(async () => {
  for (const index of figures.keys()) {
    await draw(index, false);
    await new Promise(resolve => setTimeout(resolve));
  }
  document.body.dataset.drawn = String(figures.length);
})();
