// The colours and the light, which both painters share.

/** Nine colours of viridis (van der Walt and Smith, CC0), whose lightness rises evenly. */
const rampColours = [
  [68, 1, 84], [71, 45, 123], [59, 82, 139], [44, 114, 142], [33, 145, 140],
  [40, 174, 128], [94, 201, 98], [173, 220, 48], [253, 231, 37],
];

/** 256 colours as red, green, blue and opacity. */
const ramp = Uint8ClampedArray.from({ length: 4 * 256 }, (_, k) => {
  if (k % 4 === 3) return 255;
  const at = (Math.floor(k / 4) / 255) * (rampColours.length - 1);
  const [before, after] = [rampColours[Math.floor(at)], rampColours[Math.ceil(at)]];
  return before[k % 4] + (at % 1) * (after[k % 4] - before[k % 4]);
});

/** In the eye's frame. Shadows are mild, so that a colour can still be read off the bar. */
const light = { direction: unit([-0.3, 0.4, 1]), ambient: 0.48, edgeDarkness: 0.6 };

/** A drawing has no shape to bring out, and so gets the bar's very colours. */
const ambientLightOf = (scene) => (scene.isFlat ? 1 : light.ambient);

/** For each point, 0 at the low end of the colour bar and 1 at its high end. */
function sharesOfRange(surface, field) {
  const span = field.high - field.low;
  return surface.values.get(field.name).map((value) => (value - field.low) / span || 0);
}

/** The four triangles of a quadratic cell come in a row: three from its corners, then the middle. */
function isCellEdge(surface, triangle, oppositeCorner) {
  return !surface.isQuadratic || (triangle % 4 !== 3 && oppositeCorner !== 0);
}

function triangleNormals(points, corners) {
  const normals = new Float32Array(corners.length);
  for (let k = 0; k < corners.length; k += 3) {
    const a = 3 * corners[k];
    const side = (b) =>
      [points[b] - points[a], points[b + 1] - points[a + 1], points[b + 2] - points[a + 2]];
    const normal = cross(side(3 * corners[k + 1]), side(3 * corners[k + 2]));
    const size = Math.sqrt(dot(normal, normal)) || 1;
    for (let i = 0; i < 3; ++i) normals[k + i] = normal[i] / size;
  }
  return normals;
}

/**
 * A normal for each corner of each triangle: the mean over the triangles around its point that are
 * within 35 degrees of its own, either way up. So creases stay sharp, and flipped triangles are lit
 * like the others.
 */
function cornerNormals(points, corners) {
  const creaseCosine = Math.cos((35 * Math.PI) / 180);
  const mostNeighbours = 32;
  const flat = triangleNormals(points, corners);
  const firstAtPoint = new Int32Array(points.length / 3).fill(-1);
  const nextAtPoint = new Int32Array(corners.length);
  corners.forEach((point, k) => {
    nextAtPoint[k] = firstAtPoint[point];
    firstAtPoint[point] = k;
  });
  const normals = new Float32Array(3 * corners.length);
  corners.forEach((point, k) => {
    const own = k - (k % 3);
    for (let i = 0; i < 3; ++i) normals[3 * k + i] = 1e-3 * flat[own + i];
    let next = firstAtPoint[point];
    for (let seen = 0; next >= 0 && seen < mostNeighbours; ++seen, next = nextAtPoint[next]) {
      const other = next - (next % 3);
      let cosine = 0;
      for (let i = 0; i < 3; ++i) cosine += flat[own + i] * flat[other + i];
      if (Math.abs(cosine) < creaseCosine) continue;
      for (let i = 0; i < 3; ++i) normals[3 * k + i] += Math.sign(cosine) * flat[other + i];
    }
    const size = Math.hypot(normals[3 * k], normals[3 * k + 1], normals[3 * k + 2]) || 1;
    for (let i = 0; i < 3; ++i) normals[3 * k + i] /= size;
  });
  return normals;
}
