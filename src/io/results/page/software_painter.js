// Paints pixel by pixel where there is no WebGL. It is slower, and its outlines are not smoothed.

class SoftwarePainter {
  constructor(canvas) {
    this.canvas = canvas;
    this.pixelRatio = () => 1;
  }

  paint(camera, surfaces, field, showsEdges) {
    const context = this.canvas.getContext("2d");
    this.image = context.createImageData(this.canvas.width, this.canvas.height);
    this.depths = new Float32Array(this.canvas.width * this.canvas.height).fill(-Infinity);
    const towardsLight = [camera.right, camera.up, camera.eye]
      .map((axis, i) => times(light.direction[i], axis)).reduce(plus);
    for (const surface of surfaces) {
      const layer = {
        surface,
        towardsLight,
        ambient: ambientLightOf(camera.scene),
        projected: camera.project(surface.points),
        shares: field && sharesOfRange(surface, field),
        hasEdges: showsEdges(surface),
      };
      for (let first = 0; first < surface.corners.length; first += 3) this.fill(layer, first);
    }
    context.putImageData(this.image, 0, 0);
  }

  fill(layer, first) {
    const { projected, surface: { corners } } = layer;
    const { width, height } = this.image;
    const [a, b, c] = [3 * corners[first], 3 * corners[first + 1], 3 * corners[first + 2]];
    const from = (i) =>
      Math.max(0, Math.round(Math.min(projected[a + i], projected[b + i], projected[c + i])));
    const to = (i, size) =>
      Math.min(size, Math.round(Math.max(projected[a + i], projected[b + i], projected[c + i])));
    const [left, right, bottom] = [from(0), to(0, width), to(1, height)];
    const weights = [0, 0, 0];
    for (let y = from(1); y < bottom; ++y) {
      for (let x = left; x < right; ++x) {
        if (!locate(projected, corners, first, x + 0.5, y + 0.5, weights)) continue;
        const depth = interpolate(projected, corners, first, weights, 3, 2);
        if (depth < this.depths[y * width + x] - depthTolerance) continue;
        this.depths[y * width + x] = depth;
        this.shade(layer, first, weights, x, y);
      }
    }
  }

  shade(layer, first, weights, x, y) {
    const { surface, shares, towardsLight, ambient } = layer;
    let facing = 0;
    for (let k = 0; k < 9; ++k) {
      facing += weights[Math.floor(k / 3)] * surface.normals[3 * first + k] * towardsLight[k % 3];
    }
    let brightness = ambient + (1 - ambient) * Math.abs(facing);
    if (layer.hasEdges && this.isOnEdge(layer, first, x, y)) brightness *= 1 - light.edgeDarkness;
    const share = shares && clamp(interpolate(shares, surface.corners, first, weights), 0, 1);
    const pixel = 4 * (y * this.image.width + x);
    for (let i = 0; i < 3; ++i) {
      const paint = shares ? ramp[4 * Math.round(255 * share) + i] : surface.colour[i];
      this.image.data[pixel + i] = brightness * paint;
    }
    this.image.data[pixel + 3] = 255;
  }

  /** Whether the next pixel to the right or below is beyond an edge of the cell. */
  isOnEdge({ surface, projected }, first, x, y) {
    const weights = [0, 0, 0];
    return [[x + 1.5, y + 0.5], [x + 0.5, y + 1.5]].some(([nextX, nextY]) =>
      !locate(projected, surface.corners, first, nextX, nextY, weights) &&
      weights.some((weight, i) => weight < 0 && isCellEdge(surface, first / 3, i)));
  }
}
