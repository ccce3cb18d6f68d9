// A view without perspective. Pixels count from the top left corner, and depth towards the eye.

function forEachPoint(scene, visit) {
  for (const { points } of scene.surfaces) {
    for (let k = 0; k < points.length; k += 3) visit([points[k], points[k + 1], points[k + 2]]);
  }
}

function covarianceOf(scene) {
  const [sums, products] = [[0, 0, 0], [[0, 0, 0], [0, 0, 0], [0, 0, 0]]];
  let count = 0;
  forEachPoint(scene, (point) => {
    ++count;
    for (let i = 0; i < 3; ++i) {
      sums[i] += point[i];
      for (let j = 0; j < 3; ++j) products[i][j] += point[i] * point[j];
    }
  });
  return products.map((row, i) => plus(row, times(-sums[i] / (count || 1), sums)));
}

/** The direction of the greatest spread at right angles to `normal`, by power iteration. */
function longestDirection(covariance, normal) {
  // At most one of these is along the normal.
  const starts = [[0.8, 0.5, 0.3], [-0.5, 0.8, 0.1]].map((start) => across(start, normal));
  let direction = unit(starts.find((start) => !isZero(start)));
  for (let k = 0; k < 200; ++k) {
    const next = across(covariance.map((row) => dot(row, direction)), normal);
    if (isZero(next)) break;
    direction = unit(next);
  }
  return direction;
}

class Camera {
  constructor(scene) {
    this.scene = scene;
    this.covariance = covarianceOf(scene);
    this.width = this.height = 1;
  }

  reset() {
    const { eye, up, focus } = this.scene;
    const longest = longestDirection(this.covariance, isZero(eye) ? [0, 0, 0] : unit(eye));
    this.eye = unit(isZero(eye) ? cross(longest, longestDirection(this.covariance, longest)) : eye);
    this.up = this.width > this.height ? cross(this.eye, longest) : longest;
    if (!isZero(across(up, this.eye))) this.up = unit(across(up, this.eye));
    this.right = cross(this.up, this.eye);
    this.fit();
    this.widestScale = this.scale / 8;
    this.isMoved = false;
    if (!focus) return;
    this.centre = focus.slice(0, 3);
    this.scale = Math.min(this.width, this.height) / (2 * Math.max(focus[3], 1e-4));
  }

  fit() {
    const axes = [this.right, this.up, this.eye];
    const [low, high] = [[1, 1, 1], [-1, -1, -1]];
    const include = (point) => axes.forEach((axis, i) => {
      low[i] = Math.min(low[i], dot(point, axis));
      high[i] = Math.max(high[i], dot(point, axis));
    });
    forEachPoint(this.scene, include);
    for (const { place } of this.scene.labels) include(place);
    this.centre = axes.map((axis, i) => times((low[i] + high[i]) / 2, axis)).reduce(plus);
    const filled = this.scene.labels.length > 0 ? 0.82 : 0.92;
    const scales = [this.width, this.height].map((size, i) =>
      (filled * size) / Math.max(high[i] - low[i], 1e-3));
    this.scale = Math.min(...scales);
  }

  resize(width, height) {
    const growth = Math.min(width, height) / Math.min(this.width, this.height);
    [this.width, this.height] = [width, height];
    if (this.isMoved) this.scale *= growth;
    else this.reset();
  }

  /** The near side follows a drag by (x, y) pixels. */
  turn(x, y) {
    if (x === 0 && y === 0) return;
    const axis = unit(plus(times(x, this.up), times(y, this.right)));
    this.turnAbout(axis, (-4 * Math.hypot(x, y)) / Math.min(this.width, this.height));
  }

  turnAbout(axis, angle) {
    this.eye = unit(turned(this.eye, axis, angle));
    this.up = unit(across(turned(this.up, axis, angle), this.eye));
    this.right = cross(this.up, this.eye);
    this.isMoved = true;
  }

  pan(x, y) {
    const shift = plus(times(-x, this.right), times(y, this.up));
    this.centre = plus(this.centre, times(1 / this.scale, shift));
    this.isMoved = true;
  }

  /** What is at the pixel (x, y) stays there. */
  zoom(factor, x = this.width / 2, y = this.height / 2) {
    this.pan(this.width / 2 - x, this.height / 2 - y);
    this.scale = clamp(factor * this.scale, this.widestScale, 1e5 * this.widestScale);
    this.pan(x - this.width / 2, y - this.height / 2);
  }

  /** Leaves the picture as it is, but later turns are about a place at this depth. */
  pivotAt(depth) {
    this.centre = plus(across(this.centre, this.eye), times(depth, this.eye));
  }

  /** Each point's x and y in pixels, and its depth. */
  project(points) {
    const [x0, y0] = [dot(this.centre, this.right), dot(this.centre, this.up)];
    const projected = new Float32Array(points.length);
    const point = [0, 0, 0];
    for (let k = 0; k < points.length; k += 3) {
      for (let i = 0; i < 3; ++i) point[i] = points[k + i];
      projected[k] = this.width / 2 + this.scale * (dot(point, this.right) - x0);
      projected[k + 1] = this.height / 2 - this.scale * (dot(point, this.up) - y0);
      projected[k + 2] = dot(point, this.eye);
    }
    return projected;
  }
}
