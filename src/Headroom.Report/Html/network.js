// Buses coloured by a value, joined by their branches.

function placeBuses(chart, buses, links) {
  const longitude = buses[chart.longitude]?.values, latitude = buses[chart.latitude]?.values;
  const coordinates = new Set([...longitude ?? [null], ...latitude ?? [null]]);
  if (coordinates.has(null) || coordinates.size <= 2) {
    return { ...layOut(buses.name.values.length, links), note: 'The buses are placed by their connections, not by geography.' };
  }
  const narrowing = Math.cos((least(latitude) + largest(latitude)) * Math.PI / 360);
  return { x: longitude.map(degrees => degrees * narrowing), y: latitude };
}

function NetworkChart(chart, tables, size) {
  const buses = tables[chart.table], branches = tables[chart.branches], colour = buses[chart.colour];
  const ring = buses[chart.ring], highlight = branches[chart.highlight], count = colour.values.length;
  const index = new Map(buses.name.values.map((name, bus) => [name, bus]));
  const pairs = branches[chart.from].values.map((from, row) => [index.get(from), index.get(branches[chart.to].values[row])]);
  const ends = row => pairs[row];
  const drawn = rowsOf(branches[chart.from]).filter(row => !ends(row).includes(undefined));
  const { x, y, note } = chart.places ??= placeBuses(chart, buses, drawn.map(ends));

  const lines = (rows, more) => ({
    type: 'scatter', mode: 'lines', hoverinfo: 'skip', ...more,
    x: rows.flatMap(row => [...ends(row).map(bus => x[bus]), null]),
    y: rows.flatMap(row => [...ends(row).map(bus => y[bus]), null]),
  });
  const points = (rows, more) =>
    ({ type: 'scatter', mode: 'markers', x: rows.map(bus => x[bus]), y: rows.map(bus => y[bus]), ...more });
  const data = [lines(drawn, { line: { color: '#b9c0ca', width: count > 300 ? 0.5 : 1.2 }, showlegend: false })];

  const marked = drawn.filter(row => highlight?.values[row]);
  const middle = (line, row) => (line[ends(row)[0]] + line[ends(row)[1]]) / 2;
  if (marked.length) {
    data.push(lines(marked, { line: { color: COLOURS[0], width: 3.5 }, name: wrap(`Branch: ${highlight.label}`, 40) }));
  }
  const named = count > 300 ? marked : drawn;
  data.push({
    type: 'scatter', mode: 'markers', x: named.map(row => middle(x, row)), y: named.map(row => middle(y, row)), showlegend: false,
    marker: { size: 6, opacity: 0 }, ...HOVER,
    hovertext: named.map(row => hover(row, ...[chart.branchName, chart.from, chart.to].map(key => branches[key]), highlight)),
  });

  // The highest values are drawn last, on top.
  const rows = rowsOf(colour).sort((a, b) => colour.values[a] - colour.values[b]);
  const dot = Math.max(4, Math.min(16, Math.min(size.width, 700) / Math.sqrt(count) / 5));
  const ringed = rows.filter(bus => ring?.values[bus] > 0), widest = ring && largest(ring.values);
  const reach = bus =>
    ring?.values[bus] > 0 ? dot + 4 + Math.min(20, size.width / 40) * Math.sqrt(ring.values[bus] / widest) : dot;
  if (ringed.length) {
    const marker = { symbol: 'circle-open', color: INK, size: ringed.map(reach), line: { width: 1.2 } };
    data.push(points(ringed, { marker, name: wrap(`Ring: ${ring.label}`, 40), hoverinfo: 'skip' }));
  }
  if (count <= 40 && size.width > 600 && buses.name.values.every(name => name.length <= 10)) {
    // An unseen marker as large as the ring keeps each name clear of it.
    data.push(points(rows, {
      mode: 'markers+text', marker: { size: rows.map(reach), opacity: 0 },
      text: rows.map(bus => escapeHtml(buses.name.values[bus])),
      textposition: 'top center', textfont: { size: 11, color: INK }, cliponaxis: false, showlegend: false, hoverinfo: 'skip',
    }));
  }
  // The scale spans the values, since their differences are the point, unless those are too small to matter.
  const known = colour.values.filter(value => value !== null), high = largest(known);
  const low = high - least(known) > 0.01 * Math.abs(high) ? least(known) : Math.min(0, least(known));
  data.push(points(rows, {
    showlegend: false, ...HOVER, hovertext: rows.map(bus => hover(bus, buses.name, colour, ring)),
    marker: {
      size: dot, color: rows.map(bus => colour.values[bus]), colorscale: RISK_SCALE, cmin: low, cmax: high > low ? high : low + 1,
      line: { color: SOFT, width: count > 300 ? 0.3 : 0.8 }, showscale: true, colorbar: colourBar(colour, size),
    },
    source: { table: chart.table, column: colour.key, rows },
  }));
  const layout = {
    height: Math.min(count > 100 ? 720 : 560, size.width + 90), showlegend: true, legend: { y: 0, yanchor: 'top' },
    margin: { l: 8, r: 16, t: 70, b: size.width > 600 ? 40 : 60 },
    xaxis: { visible: false }, yaxis: { visible: false, scaleanchor: 'x' },
  };
  return [{ data, layout, note }];
}
