// What lies under a pixel. A triangle is given by the index of its first corner.

/** Fills `weights` with the pixel's barycentric coordinates, and says whether it is inside. */
function locate(projected, corners, first, x, y, weights) {
  for (let i = 0; i < 3; ++i) {
    const a = 3 * corners[first + ((i + 1) % 3)];
    const b = 3 * corners[first + ((i + 2) % 3)];
    weights[i] = (projected[a] - x) * (projected[b + 1] - y) -
                 (projected[b] - x) * (projected[a + 1] - y);
  }
  const sum = weights[0] + weights[1] + weights[2];
  for (let i = 0; i < 3; ++i) weights[i] /= sum;
  return weights[0] >= 0 && weights[1] >= 0 && weights[2] >= 0;
}

/** Of one among `stride` numbers that each point has. */
function interpolate(values, corners, first, weights, stride = 1, offset = 0) {
  let sum = 0;
  for (let i = 0; i < 3; ++i) sum += weights[i] * values[stride * corners[first + i] + offset];
  return sum;
}

/** The nearest surface at a pixel, with its depth and its value of the field; or null. */
function pick(camera, surfaces, field, x, y) {
  const weights = [0, 0, 0];
  let nearest = null;
  for (const surface of surfaces) {
    const { corners } = surface;
    const projected = camera.project(surface.points);
    for (let first = 0; first < corners.length; first += 3) {
      if (!locate(projected, corners, first, x, y, weights)) continue;
      const depth = interpolate(projected, corners, first, weights, 3, 2);
      if (nearest && depth < nearest.depth - depthTolerance) continue;
      const value = field && interpolate(surface.values.get(field.name), corners, first, weights);
      nearest = { surface, depth, value };
    }
  }
  return nearest;
}

/** Of two surfaces in the same place, the later one shows. This covers their rounding. */
const depthTolerance = 1e-4;
