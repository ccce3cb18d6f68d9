// The colour bar, and the numbers that go with a field.

function formatNumber(value, digits) {
  const rounded = Number(value.toPrecision(digits));
  const isPlain = rounded === 0 || (Math.abs(rounded) >= 1e-3 && Math.abs(rounded) < 1e6);
  return (isPlain ? String(rounded) : rounded.toExponential()).replace(/^-/, "−");
}

/** With three digits, or more if the field's range is narrow. */
function formatValue(value, { low, high, unit: unitName }) {
  const narrowness = Math.max(Math.abs(low), Math.abs(high)) / (high - low);
  const digits = clamp(3 + Math.floor(Math.log10(narrowness)), 3, 7);
  return `${formatNumber(value, digits)} ${unitName}`.trim();
}

/** Up to seven multiples of 1, 2 or 5 times a power of ten. */
function roundNumbersBetween(low, high) {
  const least = (high - low) / 6.5;
  const power = 10 ** Math.floor(Math.log10(least));
  const spacing = power * [1, 2, 5, 10].find((factor) => factor * power >= least);
  const first = Math.ceil(low / spacing - 1e-6);
  const count = Math.floor(high / spacing + 1e-6) - first + 1;
  return Array.from({ length: count }, (_, k) => (first + k) * spacing);
}

class ColourBar {
  constructor(parent) {
    this.element = addElement(parent, "div", "scale");
    this.title = addElement(this.element, "b");
    const canvas = addElement(this.element, "canvas", "ramp");
    fitCanvas(canvas, { width: 256, height: 1 }, 1);
    canvas.getContext("2d").putImageData(new ImageData(ramp, 256, 1), 0, 0);
    this.ticks = addElement(this.element, "div", "ticks");
    this.remark = addElement(this.element, "p", "remark");
  }

  show(field) {
    this.element.hidden = !field;
    if (!field) return;
    this.title.textContent = field.unit ? `${field.name} (${field.unit})` : field.name;
    this.remark.textContent = field.remark;
    this.ticks.replaceChildren();
    for (const value of roundNumbersBetween(field.low, field.high)) {
      const tick = addElement(this.ticks, "span", "", formatNumber(value, 8));
      tick.style.left = `${(100 * (value - field.low)) / (field.high - field.low)}%`;
    }
  }
}
