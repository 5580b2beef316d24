// Unpacks a model that models.py wrote.

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const plus = (a, b, times = 1) => a.map((value, axis) => value + times * b[axis]);
const rgb = code => [1, 3, 5].map(start => parseInt(code.slice(start, start + 2), 16) / 255);

async function inflated(text) {
  const letters = atob(text), bytes = new Uint8Array(letters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = letters.charCodeAt(i);
  const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  return new Uint8Array(await new Response(reader).arrayBuffer());
}

function column(data, [start, columns, rows, width], Kind, scale = 1, offset = [0, 0, 0]) {
  const values = new Kind(rows * columns), count = rows * columns;
  for (let c = 0; c < columns; c++) {
    for (let row = 0, value = 0; row < rows; row++) {
      let step = 0;
      for (let byte = 0; byte < width; byte++) step |= data[start + byte * count + c * rows + row] << (8 * byte);
      value += (step >>> 1) ^ -(step & 1);
      values[row * columns + c] = value * scale + offset[c];
    }
  }
  return values;
}

async function unpack(text) {
  const bytes = await inflated(text), length = new DataView(bytes.buffer).getUint32(0, true);
  const model = JSON.parse(new TextDecoder().decode(bytes.subarray(4, 4 + length))), data = bytes.subarray(4 + length);
  for (const surface of model.surfaces) {
    surface.points = column(data, surface.points, Float32Array, surface.step, surface.low);
    surface.triangles = column(data, surface.triangles, Uint32Array);
    surface.edges = column(data, surface.edges, Uint32Array);
    surface.normals &&= column(data, surface.normals, Float32Array);
  }
  for (const view of model.views) {
    view.instances ??= [[view.surface, "", [1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0]]];
    view.shares &&= column(data, view.shares, Float32Array, model.shareStep);
    if (view.moved) view.moved.by = column(data, view.moved.by, Float32Array, view.moved.step);
    for (const marker of view.markers ?? []) marker.triangles &&= column(data, marker.triangles, Uint32Array);
  }
  return model;
}

// The lowest and highest reach of everything in the views, along each of three axes.
function extent(model, views, axes) {
  const low = [Infinity, Infinity, Infinity], high = low.map(value => -value);
  for (const [surface, , m] of views.flatMap(view => view.instances)) {
    const points = model.surfaces[surface].points;
    axes.forEach((axis, a) => {
      const [x, y, z, shift] = [0, 3, 6, 9].map(start => dot(axis, m.slice(start, start + 3)));
      for (let i = 0; i < points.length; i += 3) {
        const reach = x * points[i] + y * points[i + 1] + z * points[i + 2] + shift;
        if (reach < low[a]) low[a] = reach;
        if (reach > high[a]) high[a] = reach;
      }
    });
  }
  return [low, high];
}
