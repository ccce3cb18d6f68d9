// Puts a scene's picture and its controls together.

class View {
  constructor(figure) {
    this.scene = readScene(figure);
    this.camera = new Camera(this.scene);
    this.hiddenSurfaces = new Set();
    this.edgesAreSwitched = false;
    const root = addElement(figure, "div");
    figure.prepend(root);
    this.addFieldButtons(addElement(root, "div", "bar"));
    this.addStage(root);
    this.colourBar = new ColourBar(root);
    this.addLegend(addElement(root, "div", "bar"));
    addElement(root, "p", "remark", gestureHelp(this.scene.isFlat));
    for (const listen of [listenToPointers, listenToWheel, listenToKeys]) listen(this);
    this.fitStage();
    new ResizeObserver(() => this.fitStage()).observe(this.stage);
    this.choose(this.scene.startsPlain ? null : this.scene.fields[0] ?? null);
  }

  addFieldButtons(bar) {
    const { fields } = this.scene;
    this.fieldButtons = (fields.length > 0 ? [...fields, null] : []).map((field) =>
      [field, addButton(bar, "field", field ? field.name : "Surfaces", () => this.choose(field))]);
    addButton(bar, "reset", "Reset view", () => {
      this.camera.reset();
      this.repaint();
    });
  }

  addStage(root) {
    this.stage = addElement(root, "div", this.scene.isFlat ? "stage flat" : "stage");
    this.stage.tabIndex = 0;
    this.stage.setAttribute("role", "application");
    this.stage.setAttribute("aria-label", `A picture. ${gestureHelp(this.scene.isFlat)}`);
    const canvas = addElement(this.stage, "canvas", "picture");
    // A canvas that WebGL has touched cannot be painted in any other way.
    const paintInSoftware = () => {
      this.painter = new SoftwarePainter(canvas.cloneNode());
      canvas.replaceWith(this.painter.canvas);
      this.isStale = true;
      this.requestFrame();
    };
    canvas.addEventListener("webglcontextlost", paintInSoftware);
    this.painter = WebGlPainter.on(canvas);
    if (!this.painter) paintInSoftware();
    this.labels = new Labels(this.stage, this.scene.labels);
    this.readout = addElement(this.stage, "output", "readout");
  }

  addLegend(bar) {
    const addSwitch = (className, text, colour, checked, set) =>
      addCheckbox(bar, className, text, colour, checked, (isOn) => {
        set(isOn);
        this.repaint();
      });
    this.legend = this.scene.surfaces.map((surface) => [
      surface,
      addSwitch("surface", surface.name, surface.colour, true,
                (isOn) => this.hiddenSurfaces[isOn ? "delete" : "add"](surface)),
    ]);
    this.edgesBox =
      addSwitch("edges", "Cell edges", null, false, () => (this.edgesAreSwitched = true)).control;
    if (this.scene.labels.length === 0) return;
    addSwitch("labels", "Labels", null, true, (isOn) => (this.labels.areShown = isOn));
  }

  choose(field) {
    this.field = field;
    for (const [own, button] of this.fieldButtons) button.setAttribute("aria-pressed", own === field);
    for (const [surface, entry] of this.legend) {
      entry.hidden = !this.canShow(surface);
      entry.querySelector(".swatch").hidden = Boolean(field);
    }
    this.someAskForEdges = this.scene.surfaces.some((each) => this.canShow(each) && each.showsEdges);
    if (!this.edgesAreSwitched) this.edgesBox.checked = this.someAskForEdges;
    this.colourBar.show(field);
    this.repaint();
  }

  canShow(surface) {
    return !this.field || surface.values.has(this.field.name);
  }

  shownSurfaces() {
    return this.scene.surfaces.filter((each) => this.canShow(each) && !this.hiddenSurfaces.has(each));
  }

  fitStage() {
    this.camera.resize(Math.max(1, this.stage.clientWidth), Math.max(1, this.stage.clientHeight));
    this.repaint();
  }

  /** Far in, a turn about the scene's middle would swing what is looked at out of sight. */
  pivotOnSurface() {
    const { camera } = this;
    if (camera.scale < 2 * Math.min(camera.width, camera.height)) return;
    const hit = pick(camera, this.shownSurfaces(), null, camera.width / 2, camera.height / 2);
    if (hit) camera.pivotAt(hit.depth);
  }

  /** `pixel` is null when the pointer has left. */
  pointAt(pixel) {
    this.pointer = pixel;
    this.requestFrame();
  }

  repaint() {
    this.isStale = true;
    this.pointAt(null);
  }

  requestFrame() {
    this.frame ??= requestAnimationFrame(() => {
      this.frame = null;
      if (this.isStale) this.paint();
      this.isStale = false;
      this.showReadout();
    });
  }

  paint() {
    const { camera, painter } = this;
    const showsEdges = (surface) =>
      this.edgesBox.checked && (surface.showsEdges || !this.someAskForEdges);
    fitCanvas(painter.canvas, camera, painter.pixelRatio());
    painter.paint(camera, this.shownSurfaces(), this.field, showsEdges);
    this.labels.follow(camera);
  }

  showReadout() {
    const { camera, field, pointer, readout } = this;
    const hit = pointer && pick(camera, this.shownSurfaces(), field, ...pointer);
    readout.hidden = !hit;
    readout.textContent = "";
    if (!hit) return;
    readout.textContent = field ? `${field.name} ${formatValue(hit.value, field)}` : hit.surface.name;
    moveTo(readout, clamp(pointer[0] + 12, 0, camera.width - readout.offsetWidth),
           Math.max(0, pointer[1] - 30));
  }
}

for (const figure of document.querySelectorAll(".scene")) new View(figure);
