// The mouse, fingers and keys.

function gestureHelp(isFlat) {
  const drag = isFlat ? "Drag to move." : "Drag to turn; with Shift or two fingers, to move.";
  return `${drag} To zoom, pinch, or click the picture and scroll. Keys: arrows, +, − and 0.`;
}

function pixelOf(event, stage) {
  const { left, top } = stage.getBoundingClientRect();
  return [event.clientX - left - stage.clientLeft, event.clientY - top - stage.clientTop];
}

/** One finger moves from `from` to `to`, and the other stays. */
function pinch({ camera, scene }, from, to, other) {
  const [before, after] = [from, to].map(([x, y]) => [x - other[0], y - other[1]]);
  const angleOf = ([x, y]) => Math.atan2(y, x);
  const growth = Math.max(1, Math.hypot(...after)) / Math.max(1, Math.hypot(...before));
  camera.pan((to[0] - from[0]) / 2, (to[1] - from[1]) / 2);
  camera.zoom(growth, (to[0] + other[0]) / 2, (to[1] + other[1]) / 2);
  if (!scene.isFlat) camera.turnAbout(camera.eye, angleOf(after) - angleOf(before));
}

function listenToPointers(view) {
  const { stage, camera } = view;
  const pressed = new Map();
  stage.addEventListener("pointerdown", (event) => {
    stage.setPointerCapture(event.pointerId);
    pressed.set(event.pointerId, pixelOf(event, stage));
    view.pivotOnSurface();
    view.pointAt(pixelOf(event, stage));
  });
  stage.addEventListener("pointermove", (event) => {
    const [from, to] = [pressed.get(event.pointerId), pixelOf(event, stage)];
    if (!from) return view.pointAt(to);
    pressed.set(event.pointerId, to);
    const other = [...pressed.values()].find((pixel) => pixel !== to);
    const pans = view.scene.isFlat || event.shiftKey || event.buttons > 1;
    if (other) pinch(view, from, to, other);
    else camera[pans ? "pan" : "turn"](to[0] - from[0], to[1] - from[1]);
    view.repaint();
  });
  for (const kind of ["pointerup", "pointercancel"]) {
    stage.addEventListener(kind, (event) => pressed.delete(event.pointerId));
  }
  // A finger leaves when it is lifted, which is just when its value can be read.
  stage.addEventListener("pointerleave", (event) => {
    if (event.pointerType !== "touch") view.pointAt(null);
  });
  stage.addEventListener("contextmenu", (event) => event.preventDefault());
}

function listenToWheel(view) {
  view.stage.addEventListener("wheel", (event) => {
    // Otherwise the picture would stop whoever scrolls down the page. A touchpad's pinch has Ctrl.
    if (document.activeElement !== view.stage && !event.ctrlKey) return;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    const factor = Math.exp(-clamp(pixels * (event.ctrlKey ? 0.01 : 0.002), -0.4, 0.4));
    view.camera.zoom(factor, ...pixelOf(event, view.stage));
    view.repaint();
  }, { passive: false });
}

function listenToKeys(view) {
  const { camera } = view;
  view.stage.addEventListener("keydown", (event) => {
    const move = (x, y) => camera[view.scene.isFlat || event.shiftKey ? "pan" : "turn"](x, y);
    const action = {
      ArrowLeft: () => move(-25, 0),
      ArrowRight: () => move(25, 0),
      ArrowUp: () => move(0, -25),
      ArrowDown: () => move(0, 25),
      "+": () => camera.zoom(1.25),
      "=": () => camera.zoom(1.25),
      "-": () => camera.zoom(0.8),
      0: () => camera.reset(),
    }[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
    view.repaint();
  });
}
