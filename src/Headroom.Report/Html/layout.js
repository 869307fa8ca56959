// Places the buses of a network without coordinates, so that distance on the page follows the number of branches between them.
// Distances to a few far-apart pivots stand in for all pairs, which keeps thousands of buses quick. Nothing is random.

function hopsFrom(start, neighbours) {
  const hops = new Float64Array(neighbours.length).fill(Infinity), queue = [start];
  hops[start] = 0;
  for (const bus of queue) {
    for (const next of neighbours[bus]) {
      if (hops[next] === Infinity) { hops[next] = hops[bus] + 1; queue.push(next); }
    }
  }
  // Other islands lie just beyond this one's far edge.
  const beyond = hops[queue.at(-1)] + 2;
  return hops.map(distance => Math.min(distance, beyond));
}

// The two leading axes of the doubly centred squared distances, by power iteration: classical scaling.
function principalAxes(distances) {
  const count = distances[0].length, mean = values => values.reduce((a, b) => a + b) / values.length;
  const columns = distances.map(hops => {
    const squares = hops.map(d => d * d), m = mean(squares);
    return squares.map(s => s - m);
  });
  for (let bus = 0; bus < count; bus++) {
    const m = mean(columns.map(column => column[bus]));
    columns.forEach(column => { column[bus] -= m; });
  }
  const dot = (a, b) => { let sum = 0; for (let i = 0; i < count; i++) sum += a[i] * b[i]; return sum; };
  const axes = [];
  for (const seed of [1, 2]) {
    let vector = Float64Array.from({ length: count }, (_, bus) => Math.sin(seed * (bus + 1)));
    for (let pass = 0; pass < 20; pass++) {
      const next = new Float64Array(count);
      for (const column of columns) {
        const weight = dot(column, vector);
        for (let bus = 0; bus < count; bus++) next[bus] += weight * column[bus];
      }
      const overlap = axes.length ? dot(next, axes[0]) : 0;
      const apart = next.map((value, bus) => value - overlap * (axes[0]?.[bus] ?? 0)), length = Math.sqrt(dot(apart, apart)) || 1;
      vector = apart.map(value => value / length);
    }
    axes.push(vector);
  }
  return axes;
}

function layOut(count, links) {
  const neighbours = Array.from({ length: count }, () => []);
  links.forEach(([from, to]) => { neighbours[from].push(to); neighbours[to].push(from); });

  const pivots = [], distances = [], nearest = new Float64Array(count).fill(Infinity);
  while (pivots.length < (count <= 200 ? count : 50)) {
    pivots.push(nearest.indexOf(largest(nearest)));
    distances.push(hopsFrom(pivots.at(-1), neighbours));
    distances.at(-1).forEach((hops, bus) => { nearest[bus] = Math.min(nearest[bus], hops); });
  }

  // The small offsets part buses that are equally far from every pivot.
  const spread = largest(distances[0]) * Math.sqrt(count) / 4;
  const [x, y] = principalAxes(distances).map((line, k) => line.map((at, bus) => at * spread + 0.1 * Math.sin((k + 2) * bus)));
  const second = neighbours.map((near, bus) =>
    [...new Set(near.flatMap(next => neighbours[next]))].filter(other => other !== bus && !near.includes(other)).slice(0, 30));

  // Stress majorisation: each bus moves to the weighted mean of where the others would have it.
  const share = Math.sqrt(count / pivots.length);
  for (let pass = 0; pass < (count <= 200 ? 200 : 30); pass++) {
    for (let bus = 0; bus < count; bus++) {
      let sumX = 0, sumY = 0, total = 0;
      const pull = (other, hops, weight) => {
        const dx = x[bus] - x[other], dy = y[bus] - y[other], stretch = hops / (Math.sqrt(dx * dx + dy * dy) || 1);
        sumX += weight * (x[other] + stretch * dx);
        sumY += weight * (y[other] + stretch * dy);
        total += weight;
      };
      for (const other of neighbours[bus]) pull(other, 1, 1);
      for (const other of second[bus]) pull(other, 2, 0.25);
      for (let k = 0; k < pivots.length; k++) {
        if (distances[k][bus] > 2) pull(pivots[k], distances[k][bus], share / distances[k][bus] ** 2);
      }
      if (total > 0) { x[bus] = sumX / total; y[bus] = sumY / total; }
    }
  }
  return { x: [...x], y: [...y] };
}
