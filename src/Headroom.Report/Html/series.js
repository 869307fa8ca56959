// Lines, bars, points and stacked areas. Each function returns the plots of one chart.

// One series for each value column and each group, with its own colour.
function seriesOf(chart, table) {
  const by = table[chart.groupBy];
  const parts = by ? groups(by) : [rowsOf(table[chart.x])];
  const ordered = by && isNumeric(by) && parts.length > 2;
  if (ordered) parts.sort((a, b) => by.values[a[0]] - by.values[b[0]]);
  return parts.flatMap((rows, part) => chart.y.map((key, index) => {
    const column = table[key], at = parts.length > 1 ? part : index;
    const name = [by && withUnit(by, rows[0]), (!by || chart.y.length > 1) && column.label].filter(Boolean).join(', ');
    const shade = Math.round(part * (ORDERED.length - 1) / (parts.length - 1));
    const variant = parts.length > 1 && chart.y.length > 1 ? index : ordered ? part % 2 * Number(parts.length > 7) : at >> 3;
    return {
      rows, column, name: wrap(name, 40, 2), symbol: SYMBOLS[(at + variant) % SYMBOLS.length],
      colour: ordered ? ORDERED[shade] : COLOURS[at % COLOURS.length], dash: DASHES[variant % DASHES.length],
    };
  }));
}

const above = (column, row) =>
  column.upperLimit?.[row] ?? column.upper?.[row] ?? column.values[row] + 1.96 * (column.se?.[row] ?? 0);

// An interval stops at zero where the quantity is never negative.
function below(column, row) {
  column.floor ??= column.values.some(value => value < 0) ? -Infinity : 0;
  return column.lowerLimit?.[row] ?? Math.max(column.floor, column.values[row] - 1.96 * (column.se?.[row] ?? 0));
}

function errorBars(column, rows) {
  return (column.se || column.upperLimit) && {
    type: 'data', symmetric: false, color: INK, thickness: 1, width: rows.length > 24 ? 0 : 3,
    array: rows.map(row => above(column, row) - column.values[row]),
    arrayminus: rows.map(row => column.values[row] - below(column, row)),
  };
}

// An axis for numbers. A logarithmic one covers the values and guides, not intervals that reach down to zero.
function valueAxis(title, room, columns, log, guides, tickRoom = 40) {
  const values = columns.flatMap(column => column.values).filter(value => value !== null);
  const positive = values.filter(value => value > 0);
  const percent = columns[0].percent;
  if (!log || !positive.length) {
    const whole = values.every(Number.isInteger) && largest(values.map(Math.abs)) < 8 && !columns[0].se;
    const big = largest(values.map(Math.abs));
    const years = /(^|_)year$/.test(columns[0].key);
    const tickformat = percent ? '~%' : big >= 1e3 && !years && big < 2e6 ? ',~f' : '';
    return axis(title, room, {
      type: 'linear', tickformat, minexponent: 4, exponentformat: big > 1 ? 'B' : 'power',
      ...(whole && !percent && { dtick: 1 }),
    });
  }
  const marks = guides.map(guide => guide.value).filter(value => value > 0);
  const tops = columns.flatMap(column => rowsOf(column).map(row => above(column, row)));
  let low = least([...positive, ...marks]), high = largest([...tops, ...marks]);
  const pad = Math.max(1.15, (high / low) ** 0.04);
  [low, high] = [low / pad, high * pad];
  const tickvals = logTicks(low, high, Math.min(8, Math.floor(room / tickRoom)));
  const ticktext = percent ? tickvals.map(tick => number(100 * tick, 3) + '%') : logLabels(tickvals);
  return axis(title, room, { type: 'log', range: [Math.log10(low), Math.log10(high)], tickvals, ticktext });
}

// Names are drawn at whole positions, so that Plotly never takes one for a date or a number.
function positions(column, rows, room, asNames) {
  if (!asNames && isNumeric(column)) return { at: row => column.values[row] };
  if (!asNames && isTime(column)) {
    const ticks = { type: 'date', nticks: Math.max(3, Math.floor(room / 90)), tickangle: 0 };
    return { at: row => column.values[row]?.slice(0, 16) ?? null, axis: ticks };
  }
  const firsts = groups(column, rows).map(group => group[0]);
  const index = new Map(firsts.map((row, i) => [column.values[row], i]));
  const names = firsts.map(row => display(column, row));
  const longest = largest(names.map(name => name.length));
  const every = Math.max(1, Math.ceil(names.length * (7 * Math.min(longest, 14) + 10) / room));
  const tickvals = [...names.keys()].filter(i => i % every === 0);
  return {
    names, longest, fits: every === 1 && longest <= 14, at: row => index.get(column.values[row]),
    axis: {
      type: 'linear', tickvals, ticktext: tickvals.map(i => wrap(names[i], 14)), tickangle: 0, showgrid: false, zeroline: false,
      range: [-0.6, names.length - 0.4],
    },
  };
}

function frame(chart, table, size, x) {
  const ys = [...chart.y, ...chart.lines ?? []].map(key => table[key]), across = table[chart.x], by = table[chart.groupBy];
  const xTitle = heading(across.label, across.unit);
  const labels = ys.map(column => column.label).join(', '), quantity = { MW: 'Power', MWh: 'Energy' }[ys[0].unit] ?? 'Value';
  const yTitle = heading(chart.yLabel ?? (ys.length === 1 || labels.length <= 24 ? labels : quantity), ys[0].unit);
  return {
    xaxis: x.axis ? axis(xTitle, size.width, x.axis)
      : valueAxis(xTitle, size.width, [across], chart.logX, chart.xGuides, 70),
    yaxis: valueAxis(yTitle, size.height - 60, ys, chart.logY, chart.yGuides),
    showlegend: Boolean(by) || ys.length > 1,
    legend: { title: { text: by && isNumeric(by) ? escapeHtml(by.label) + ' ' : '' } },
  };
}

// The legend names each guide, since a label beside it could cover the data.
function guides(layout, xGuides, yGuides) {
  layout.shapes = [];
  return [['x', 'y', xGuides], ['y', 'x', yGuides]].flatMap(([along, other, list]) => list.map(guide => {
    const line = { color: INK, width: 1.2, dash: DASHES[1 + layout.shapes.length % 3] };
    layout.shapes.push({
      type: 'line', line, [other + 'ref']: 'paper', [other + '0']: 0, [other + '1']: 1,
      [along + '0']: guide.value, [along + '1']: guide.value,
    });
    layout.showlegend = true;
    const scale = layout[along + 'axis'];
    if (!scale.range) scale.autorangeoptions = { include: [...scale.autorangeoptions?.include ?? [], guide.value * 1.03] };
    return { type: 'scatter', mode: 'lines', x: [null], y: [null], line, name: wrap(guide.label, 40, 2), hoverinfo: 'skip' };
  }));
}

function trace(chart, table, series, x, more) {
  const { rows, column } = series;
  return {
    type: 'scatter', name: series.name, x: rows.map(x.at), y: rows.map(row => column.values[row]), ...HOVER,
    hovertext: rows.map(row => hover(row, table[chart.label], table[chart.groupBy], table[chart.x], column, table[chart.size])),
    source: { table: chart.table, column: column.key, rows }, ...more,
  };
}

function band(series, x, layout, shape, alpha) {
  const { column } = series, log = layout.yaxis.type === 'log';
  const rows = series.rows.filter(row => column.values[row] !== null && (!log || column.values[row] > 0));
  const floor = log ? 10 ** layout.yaxis.range[0] : -Infinity;
  const edge = { type: 'scatter', mode: 'lines', x: rows.map(x.at), line: { width: 0, shape }, hoverinfo: 'skip' };
  return [
    { ...edge, y: rows.map(row => Math.max(floor, below(column, row))) },
    { ...edge, y: rows.map(row => above(column, row)), fill: 'tonexty', fillcolor: translucent(series.colour, alpha) },
  ].map(part => ({ ...part, showlegend: false, legendgroup: series.name }));
}

function LineChart(chart, tables, size) {
  const table = tables[chart.table], across = table[chart.x];
  const x = positions(across, rowsOf(across), size.width - 70), layout = frame(chart, table, size, x);
  const all = seriesOf(chart, table), shape = chart.steps ? 'hv' : 'linear';
  if (isNumeric(across)) all.forEach(series => series.rows.sort((a, b) => across.values[a] - across.values[b]));
  const lines = all.map(series => trace(chart, table, series, x, {
    mode: series.rows.length <= (chart.steps ? 1 : 16) ? 'lines+markers' : 'lines', legendgroup: series.name,
    line: { color: series.colour, width: 2, dash: series.dash, shape }, marker: { size: 6, symbol: series.symbol },
  }));
  const bands = all.filter(series => series.column.se)
    .flatMap(series => band(series, x, layout, shape, all.length > 3 ? 0.07 : 0.18));
  return [{ data: [...bands, ...lines, ...guides(layout, chart.xGuides, chart.yGuides)], layout }];
}

function AreaChart(chart, tables, size) {
  const table = tables[chart.table], rows = rowsOf(table[chart.x]);
  const x = positions(table[chart.x], rows, size.width - 70), layout = frame(chart, table, size, x);
  const used = series => series.column.values.some(Boolean);
  const calm = ['#9fc5e0', ...COLOURS.slice(2), COLOURS[0]];
  const colour = (series, i) =>
    !chart.alarm ? series.colour : series.column.key === chart.alarm ? '#b3261e' : calm[i % calm.length];
  const areas = seriesOf(chart, table).map((series, i) => used(series) && trace(chart, table, series, x, {
    mode: 'lines', stackgroup: 'all', line: { width: 0, shape: 'hv' }, fillcolor: translucent(colour(series, i), 0.85),
  })).filter(Boolean);
  const totals = rows.map(row => chart.y.reduce((sum, key) => sum + table[key].values[row], 0));
  const floor = least(table[chart.y[0]].values), top = largest(totals);
  const cropped = chart.isCropped && floor > 0.3 * top && top > floor;
  const range = [Math.max(0, floor - 0.15 * (top - floor)), top + 0.3 * (top - floor)];
  if (cropped) Object.assign(layout.yaxis, { range });
  const overlay = key => ({ rows, column: table[key], name: wrap(table[key].label, 40) });
  const lines = chart.lines.map((key, i) => trace(chart, table, overlay(key), x, {
    mode: 'lines', line: { color: INK, width: 2, dash: DASHES[i % DASHES.length], shape: 'hv' },
  }));
  const note = cropped ? 'The axis does not start at zero.' : '';
  return [{ data: [...areas, ...lines, ...guides(layout, chart.xGuides, chart.yGuides)], layout, note }];
}

function ScatterChart(chart, tables, size) {
  const table = tables[chart.table], across = table[chart.x], sizes = table[chart.size];

  // A point that a logarithmic axis cannot show takes no part in the other axis or the legend.
  const shows = (value, log) => log ? value > 0 : value !== null;
  const all = seriesOf(chart, table).map(series => ({
    ...series,
    rows: series.rows.filter(row => shows(across.values[row], chart.logX) && shows(series.column.values[row], chart.logY)),
  })).filter(series => series.rows.length);
  if (chart.groupBy && !isNumeric(table[chart.groupBy])) all.sort((a, b) => a.name.localeCompare(b.name));
  const shown = new Set(all.flatMap(series => series.rows));
  const shownAcross = { ...across, values: across.values.map((value, row) => shown.has(row) ? value : null) };
  const visible = { ...table, [chart.x]: shownAcross };
  const x = positions(across, rowsOf(across), size.width - 70), layout = frame(chart, visible, size, x);
  const biggest = sizes && largest(sizes.values), few = shown.size <= 60;
  const data = all.map(series => trace(chart, table, series, x, {
    mode: 'markers', error_y: few && errorBars(series.column, series.rows), error_x: few && errorBars(across, series.rows),
    marker: {
      color: translucent(series.colour, few ? 0.85 : 0.55), symbol: series.symbol,
      size: biggest > 0 ? series.rows.map(row => 4 + 18 * Math.sqrt(Math.max(0, sizes.values[row]) / biggest)) : few ? 9 : 6,
    },
  }));
  if (chart.diagonal) {
    const values = [chart.x, ...chart.y].flatMap(key => table[key].values).filter(value => shows(value, chart.logX));
    const ends = [least(values), largest(values)];
    const line = { color: SOFT, width: 1, dash: 'dash' };
    data.unshift({ type: 'scatter', mode: 'lines', x: ends, y: ends, name: 'Equal', line });
  }
  return [{ data: [...data, ...guides(layout, chart.xGuides, chart.yGuides)], layout }];
}

function BarChart(chart, tables, size) {
  const table = tables[chart.table], across = table[chart.x];
  let categories = groups(across), note;
  if (categories.length > chart.mostBars) {
    const weight = rows => largest(rows.flatMap(row => chart.y.map(key => Math.abs(table[key].values[row]))));
    const count = categories.length;
    categories = categories.filter(rows => weight(rows) > 0).sort((a, b) => weight(b) - weight(a)).slice(0, chart.mostBars);
    note = `The ${categories.length} largest of ${number(count)} are drawn.`;
  }
  const kept = new Set(categories.flat());
  const x = positions(across, [...kept], size.width - 70, true), layout = frame(chart, table, size, x);
  const all = seriesOf(chart, table).map(series => ({ ...series, rows: series.rows.filter(row => kept.has(row)) }));

  // Where each category has one bar, the groups only colour the bars, which need no room side by side.
  const single = chart.stacked || (chart.y.length === 1 && categories.every(rows => rows.length === 1));
  Object.assign(layout, { barmode: single ? 'relative' : 'group', bargap: categories.length < 4 ? 0.55 : 0.25 });
  const data = all.map((series, i) => trace(chart, table, series, x, {
    type: 'bar', error_y: !chart.stacked && errorBars(series.column, series.rows),
    marker: {
      color: series.colour === COLOURS[0] ? '#3d93c6' : series.colour, pattern: { shape: i < COLOURS.length ? '' : '/' },
    },
  }));
  if (x.fits || isNumeric(across) || x.names.every(name => /^\d{4}(\/\d+)?$/.test(name))) {
    return [{ data: [...data, ...guides(layout, [], chart.yGuides)], layout, note }];
  }

  const letters = Math.floor(Math.min(30, size.width / 18)), lines = Math.min(3, Math.ceil(x.longest / (letters - 3)));
  const pitch = Math.max(single ? 0 : 11 * all.length + 8, x.longest > letters ? 15 * lines + 4 : 20);
  Object.assign(layout, {
    height: Math.max(220, 110 + pitch * categories.length), xaxis: { ...layout.yaxis, nticks: 6, tickangle: 0 },
    yaxis: axis('', size.height, {
      ...x.axis, tickvals: [...x.names.keys()], ticktext: x.names.map(name => wrap(name, letters, 3)),
      range: [categories.length - 0.4, -0.6],
    }),
  });
  layout.xaxis.title.text = layout.xaxis.title.text.replaceAll('<br>', size.width > 480 ? '' : '<br>');
  const sideways = data.map(bar => ({ ...bar, orientation: 'h', x: bar.y, y: bar.x, error_x: bar.error_y, error_y: undefined }));
  return [{ data: [...sideways, ...guides(layout, chart.yGuides, [])], layout, note }];
}
