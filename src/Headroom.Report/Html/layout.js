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
  const count = distances[0].length, byBus = new Float64Array(count);
  const columns = distances.map(hops => {
    const column = new Float64Array(count);
    let mean = 0;
    for (let bus = 0; bus < count; bus++) mean += (column[bus] = hops[bus] * hops[bus]) / count;
    for (let bus = 0; bus < count; bus++) byBus[bus] += (column[bus] -= mean) / distances.length;
    return column;
  });
  const add = (to, weight, from) => { for (let bus = 0; bus < count; bus++) to[bus] += weight * from[bus]; };
  columns.forEach(column => add(column, -1, byBus));
  const dot = (a, b) => { let sum = 0; for (let i = 0; i < count; i++) sum += a[i] * b[i]; return sum; };
  const axes = [];
  for (const seed of [1, 2]) {
    const vector = Float64Array.from({ length: count }, (_, bus) => Math.sin(seed * (bus + 1)));
    for (let pass = 0; pass < 20; pass++) {
      const next = new Float64Array(count);
      for (const column of columns) add(next, dot(column, vector), column);
      for (const earlier of axes) add(next, -dot(next, earlier), earlier);
      add(vector.fill(0), 1 / (Math.sqrt(dot(next, next)) || 1), next);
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
  const share = Math.sqrt(count / pivots.length);
  const springs = neighbours.map((near, bus) => {
    const second = new Set(near.flatMap(next => neighbours[next])), own = [];
    [bus, ...near].forEach(other => second.delete(other));
    for (const other of near) own.push(other, 1, 1);
    for (const other of [...second].slice(0, 30)) own.push(other, 2, 0.25);
    for (let k = 0; k < pivots.length; k++) {
      if (distances[k][bus] > 2) own.push(pivots[k], distances[k][bus], share / distances[k][bus] ** 2);
    }
    return new Float64Array(own);
  });
  for (let pass = 0; pass < (count <= 200 ? 200 : 30); pass++) {
    for (let bus = 0; bus < count; bus++) settle(bus, springs[bus], x, y);
  }
  return { x: [...x], y: [...y] };
}

// Stress majorisation: a bus moves to the weighted mean of where its springs would have it.
// Each spring is three numbers: the other bus, the length at rest, and the weight.
function settle(bus, springs, x, y) {
  let sumX = 0, sumY = 0, total = 0;
  for (let at = 0; at < springs.length; at += 3) {
    const other = springs[at] | 0, weight = springs[at + 2], dx = x[bus] - x[other], dy = y[bus] - y[other];
    const stretch = springs[at + 1] / (Math.sqrt(dx * dx + dy * dy) || 1);
    sumX += weight * (x[other] + stretch * dx);
    sumY += weight * (y[other] + stretch * dy);
    total += weight;
  }
  if (total > 0) { x[bus] = sumX / total; y[bus] = sumY / total; }
}
