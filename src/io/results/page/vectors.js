// Vectors of three numbers.

const plus = (a, b) => a.map((value, i) => value + b[i]);
const times = (factor, a) => a.map((value) => factor * value);
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) =>
  [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
const unit = (a) => times(1 / Math.hypot(...a), a);
const isZero = (a) => Math.hypot(...a) < 1e-9;
const clamp = (value, low, high) => Math.min(high, Math.max(low, value));

/** The part of `a` at right angles to the unit vector `normal`. */
const across = (a, normal) => plus(a, times(-dot(a, normal), normal));

/** `a`, turned about a unit vector by Rodrigues' formula. */
function turned(a, axis, angle) {
  const along = times(dot(a, axis) * (1 - Math.cos(angle)), axis);
  return plus(plus(times(Math.cos(angle), a), times(Math.sin(angle), cross(axis, a))), along);
}
