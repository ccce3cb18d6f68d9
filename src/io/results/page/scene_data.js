// Reads what scene_markup.cpp writes. All places lie in the ball of radius 1 around the origin.

const numbersOf = (text) => text.split(" ").map(Number);

function bytesOf(base64) {
  const letters = atob(base64);
  const bytes = new Uint8Array(letters.length);
  for (let k = 0; k < bytes.length; ++k) bytes[k] = letters.charCodeAt(k);
  return bytes;
}

function readPoints({ points, low, extent }) {
  const [start, size] = [numbersOf(low), numbersOf(extent)];
  const steps = new Uint16Array(bytesOf(points).buffer);
  return Float32Array.from(steps, (step, k) => start[k % 3] + (size[k % 3] * step) / 65535);
}

function readCorners({ triangles }) {
  const corners = [];
  let [pointCount, age, shift] = [0, 0, 0];
  for (const byte of bytesOf(triangles)) {
    age |= (byte & 127) << shift;
    shift += 7;
    if (byte & 128) continue;
    corners.push(age === 0 ? pointCount++ : pointCount - age);
    age = shift = 0;
  }
  return Uint32Array.from(corners);
}

function readSurface(node) {
  const data = node.dataset;
  const values = new Map();
  for (const { dataset } of node.children) {
    values.set(dataset.name, new Float32Array(bytesOf(dataset.values).buffer));
  }
  const [points, corners] = [readPoints(data), readCorners(data)];
  return {
    name: data.name,
    colour: numbersOf(data.colour),
    showsEdges: data.edges === "true",
    isQuadratic: data.quadratic === "true",
    points,
    corners,
    normals: cornerNormals(points, corners),
    values,
  };
}

function readScene(figure) {
  const all = (kind) => [...figure.querySelectorAll(`[data-kind=${kind}]`)];
  const { eye, up, focus, flat, plain } = figure.dataset;
  return {
    surfaces: all("surface").map(readSurface),
    fields: all("field").map(({ dataset }) => {
      const [low, high] = numbersOf(dataset.range);
      return { ...dataset, low, high };
    }),
    labels: all("label").map(({ dataset }) => ({ ...dataset, place: numbersOf(dataset.place) })),
    eye: numbersOf(eye),
    up: numbersOf(up),
    focus: focus ? numbersOf(focus) : null,
    isFlat: flat === "true",
    startsPlain: plain === "true",
  };
}
