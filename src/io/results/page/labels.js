// Labels that follow their places, each on a line, and keep out of each other's way.

function overlap(a, b) {
  const along = (start, size) =>
    Math.max(0, Math.min(a[start] + a[size], b[start] + b[size]) - Math.max(a[start], b[start]) + 2);
  return along("x", "width") * along("y", "height");
}

class Labels {
  constructor(stage, labels) {
    this.canvas = addElement(stage, "canvas", "pins");
    this.labels = labels.map(({ text, place }) =>
      ({ place, tag: addElement(stage, "span", "tag", text) }));
    this.areShown = true;
  }

  /** The nearest free box around a pin, by preference on the side away from the middle. */
  static boxFor({ x, y, width, height }, camera, taken) {
    const outwards = Math.atan2(y - camera.height / 2, x - camera.width / 2);
    let best = { cost: Infinity };
    for (let distance = 14; distance < 150; distance += 16) {
      for (let turn = -5; turn <= 6; ++turn) {
        const angle = outwards + (turn * Math.PI) / 6;
        const start = (pin, size, step, room) =>
          clamp(pin + step * (distance + size / 2) - size / 2, 2, room - size - 2);
        const box = {
          x: start(x, width, Math.cos(angle), camera.width),
          y: start(y, height, Math.sin(angle), camera.height),
          width,
          height,
        };
        box.cost = taken.reduce((sum, other) => sum + 10 * overlap(box, other), 0) +
                   distance + 7 * Math.abs(turn);
        if (box.cost < best.cost) best = box;
      }
    }
    return best;
  }

  follow(camera) {
    fitCanvas(this.canvas, camera, devicePixelRatio);
    const context = this.canvas.getContext("2d");
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    context.clearRect(0, 0, camera.width, camera.height);
    Object.assign(context, { strokeStyle: "#1d2733", fillStyle: "white" });
    const pins = [];
    for (const { place, tag } of this.labels) {
      const [x, y] = camera.project(place);
      tag.hidden = !(this.areShown && x >= 0 && x <= camera.width && y >= 0 && y <= camera.height);
      if (!tag.hidden) pins.push({ x, y, width: tag.offsetWidth, height: tag.offsetHeight, tag });
    }
    const taken = pins.map(({ x, y }) => ({ x: x - 4, y: y - 4, width: 8, height: 8 }));
    for (const pin of pins) {
      const box = Labels.boxFor(pin, camera, taken);
      taken.push(box);
      moveTo(pin.tag, box.x, box.y);
      context.beginPath();
      context.moveTo(pin.x, pin.y);
      context.lineTo(clamp(pin.x, box.x, box.x + box.width),
                     clamp(pin.y, box.y, box.y + box.height));
      context.stroke();
      context.beginPath();
      context.arc(pin.x, pin.y, 3, 0, 2 * Math.PI);
      context.fill();
      context.stroke();
    }
  }
}
