// A grid of coloured cells, in one panel or several on the same scale.

// The edges between the cells above a value and those at or below it.
function boundary(grid, value) {
  const x = [], y = [];
  const differ = (a, b) => a != null && b != null && (a > value) !== (b > value);
  grid.forEach((line, j) => line.forEach((cell, i) => {
    if (differ(cell, line[i + 1])) { x.push(i + 0.5, i + 0.5, null); y.push(j - 0.5, j + 0.5, null); }
    if (differ(cell, grid[j + 1]?.[i])) { x.push(i - 0.5, i + 0.5, null); y.push(j + 0.5, j + 0.5, null); }
  }));
  return { type: 'scatter', mode: 'lines', x, y, hoverinfo: 'skip' };
}

function HeatMap(chart, tables, size) {
  const table = tables[chart.table], across = table[chart.x], down = table[chart.y], value = table[chart.value];
  const by = table[chart.panelBy], panels = by ? groups(by) : [rowsOf(value)];
  const lines = Math.ceil(panels.length / Math.max(1, Math.floor(size.width / 275)));
  const width = Math.floor(size.width / Math.ceil(panels.length / lines));
  const sorted = column =>
    isNumeric(column) ? rowsOf(column).sort((a, b) => column.values[a] - column.values[b]) : rowsOf(column);
  const x = positions(across, sorted(across), width - 70, true), y = positions(down, sorted(down), Infinity, true);
  const everyRow = Math.ceil(y.names.length / 14);

  const known = value.values.filter(cell => cell !== null), positive = known.filter(cell => cell > 0);
  const log = chart.logScale && positive.length > 0 && largest(positive) > least(positive);
  const high = largest(known), low = log ? Math.max(least(positive), high * 1e-6) : Math.min(0, least(known));
  const shade = cell => cell === null || !log ? cell : Math.log10(Math.max(cell, low));
  const ticks = log ? logTicks(low, high, width > 400 ? 5 : 4) : [];

  return panels.map(rows => {
    const gridOf = read => {
      const grid = y.names.map(() => x.names.map(() => null));
      rows.forEach(row => { grid[y.at(row)][x.at(row)] = read(row); });
      return grid;
    };
    const grid = gridOf(row => value.values[row]);
    /** @type {object[]} */
    const data = [{
      type: 'heatmap', z: grid.map(line => line.map(shade)), zmin: shade(low), zmax: shade(high), colorscale: RISK_SCALE,
      xgap: 1, ygap: 1, hoverongaps: false, hovertext: gridOf(row => hover(row, by, down, across, value)), ...HOVER,
      colorbar: colourBar(value, { width }, log ? { tickvals: ticks.map(Math.log10), ticktext: logLabels(ticks) } : {}),
      source: { table: chart.table, column: value.key, rows: gridOf(row => row), log, low },
    }];
    let note;
    if (chart.boundary) {
      const line = boundary(grid, chart.boundary.value);
      data.push({ ...line, line: { color: '#fff', width: 6 } }, { ...line, line: { color: INK, width: 2.5 } });
      const within = rows.filter(row => value.values[row] !== null && value.values[row] <= chart.boundary.value);
      const marker = { size: 6, color: '#fff', line: { color: INK, width: 1.2 } };
      data.push({ type: 'scatter', mode: 'markers', x: within.map(x.at), y: within.map(y.at), marker, hoverinfo: 'skip' });
      const label = chart.boundary.label.replace(/^Criterion/, 'criterion');
      const mark = `${label} of ${number(chart.boundary.value)} ${value.unit}`.trim();
      note = least(known) <= chart.boundary.value ? `Dots mark the cells within the ${mark}.` : `No cell is within the ${mark}.`;
    }
    const tickvals = [...y.names.keys()].filter(i => i % everyRow === 0);
    const layout = {
      width, height: size.height + (by ? 30 : 0), showlegend: false, margin: { l: 62, r: 16, t: 66, b: by ? 66 : 50 },
      xaxis: axis(heading(across.label, across.unit), width, { ...x.axis, range: [-0.5, x.names.length - 0.5] }),
      yaxis: axis(heading(down.label, down.unit), size.height - 90, {
        ...y.axis, tickvals, ticktext: tickvals.map(i => wrap(y.names[i], 16, 2)),
        range: isNumeric(down) ? [-0.5, y.names.length - 0.5] : [y.names.length - 0.5, -0.5],
      }),
    };
    if (by) layout.xaxis.title.text += `<br><b>${wrap(`${by.label}: ${withUnit(by, rows[0])}`, 40, 2)}</b>`;
    return { data, layout, note };
  });
}
