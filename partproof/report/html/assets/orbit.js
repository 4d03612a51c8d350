// A Scene that the pointer and the keys turn, move and zoom, with its axes in the corner.

function appended(parent, tag, className = "", text = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), { className, textContent: text }));
}

// What extends it has `read(event)`, for the pointer at rest, and may draw over the picture.
class Orbit {
  constructor(port) {
    this.port = port;
    this.canvas = port.querySelector("canvas");
    this.triad = [..."xyz"].map((name) => [appended(port, "span", "axis-line"), appended(port, "span", "axis", name)]);
    this.view = { quantity: 0, deform: 0, now: Infinity };
    this.listen();
  }

  // The picture is drawn again after the action, unless that gives false.
  on(target, name, action) {
    target.addEventListener(name, (event) => !this.scene || action(event) === false || this.redraw(), { passive: false });
  }

  // Shows the part as large as fits, from the direction of `axes`.
  reset(axes = [0, 3, 6].map((at) => this.data.axes.slice(at, at + 3))) {
    Object.assign(this.view, { axes, target: [0, 0, 0] });
    const reach = [0, 0, 0];
    this.scene.project(this.view).forEach((x, i) => (reach[i % 3] = Math.max(reach[i % 3], Math.abs(x))));
    const aspect = this.canvas.clientWidth / this.canvas.clientHeight || 1;
    this.view.zoom = 0.88 / Math.max(reach[0] / aspect, reach[1]);
  }

  turn(sideways, upward) {
    this.isMoved = true;
    for (const [axis, angle] of [[0, sideways], [1, upward]]) {
      const [along, out] = [this.view.axes[axis], this.view.axes[2]];
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
      this.view.axes[axis] = along.map((x, k) => cos * x + sin * out[k]);
      this.view.axes[2] = out.map((x, k) => cos * x - sin * along[k]);
    }
  }

  move(right, up) {
    this.isMoved = true;
    const { axes, target } = this.view;
    this.view.target = target.map((x, k) => x - right * axes[0][k] - up * axes[1][k]);
  }

  // Zooms about the point (x, y) of the projection.
  zoomBy(factor, [x, y] = [0, 0]) {
    const zoom = Math.min(2000, Math.max(0.2, this.view.zoom * factor));
    const shrunk = this.view.zoom / zoom - 1;
    this.move(x * shrunk, y * shrunk);
    this.view.zoom = zoom;
  }

  get pixelsPerUnit() {
    return (this.view.zoom * this.canvas.clientHeight) / 2;
  }

  placeOf(event) {
    const box = this.canvas.getBoundingClientRect();
    const offset = [event.clientX - box.left - box.width / 2, box.top + box.height / 2 - event.clientY];
    return offset.map((pixels) => pixels / this.pixelsPerUnit);
  }

  listen() {
    const { canvas } = this;
    const on = this.on.bind(this);
    let last = null;
    new ResizeObserver(() => this.redraw()).observe(canvas);
    on(canvas, "contextmenu", (event) => event.preventDefault());
    on(canvas, "webglcontextlost", (event) => event.preventDefault());
    on(canvas, "webglcontextrestored", () => this.scene.upload());
    on(canvas, "lostpointercapture", () => (last = null));
    on(canvas, "pointerdown", (event) => {
      if (!event.isPrimary) return;
      canvas.setPointerCapture(event.pointerId);
      last = event;
      this.read(event);
    });
    on(canvas, "pointermove", (event) => {
      if (!last || !event.isPrimary) return this.read(event);
      const [right, up] = [event.clientX - last.clientX, last.clientY - event.clientY];
      if (event.shiftKey || event.buttons > 1) this.move(right / this.pixelsPerUnit, up / this.pixelsPerUnit);
      else this.turn(right / 150, up / 150);
      last = event;
    });
    on(canvas, "wheel", (event) => {
      // Until it is clicked, the picture lets the page scroll past it.
      if (document.activeElement !== canvas && !event.ctrlKey && !this.takesWheel) return false;
      event.preventDefault();
      this.zoomBy(Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : 0.002)), this.placeOf(event));
    });
    on(canvas, "keydown", (event) => {
      const turns = { ArrowLeft: [-0.15, 0], ArrowRight: [0.15, 0], ArrowUp: [0, 0.15], ArrowDown: [0, -0.15] };
      if (event.key in turns) this.turn(...turns[event.key]);
      else if (["+", "=", "-"].includes(event.key) && !event.ctrlKey) this.zoomBy(event.key === "-" ? 0.8 : 1.25);
      else return false;
      event.preventDefault();
    });
  }

  redraw() {
    this.frame ??= requestAnimationFrame(() => {
      this.frame = null;
      this.draw();
    });
  }

  draw() {
    const { canvas, view } = this;
    const [width, height] = [canvas.clientWidth, canvas.clientHeight];
    if (!width || !this.scene || this.scene.gl.isContextLost()) return;
    const [wide, tall] = [width, height].map((pixels) => Math.round(pixels * devicePixelRatio));
    if (canvas.width !== wide || canvas.height !== tall) [canvas.width, canvas.height] = [wide, tall];
    this.scene.draw(view);
    this.seen = this.scene.project(view);
    this.triad.forEach(([line, label], k) => {
      const [x, y] = [view.axes[0][k], -view.axes[1][k]];
      Object.assign(line.style, { width: `${26 * Math.hypot(x, y)}px`, transform: `rotate(${Math.atan2(y, x)}rad)` });
      Object.assign(label.style, { left: `${44 + 35 * x}px`, top: `${height - 45 + 35 * y}px` });
    });
    this.drawOver();
  }

  // A point of the projection, in pixels from the canvas's corner.
  pixelOf(x, y) {
    return [this.canvas.clientWidth / 2 + x * this.pixelsPerUnit, this.canvas.clientHeight / 2 - y * this.pixelsPerUnit];
  }

  // A switch for each solid, if there are several. `hidden` is the Set that they change.
  offerSolids(parent, hidden, names = []) {
    const solids = [...new Set(this.scene.solids)].sort((a, b) => a - b);
    parent.replaceChildren();
    if (solids.length < 2) hidden.clear();
    for (const solid of solids.length > 1 ? solids : []) {
      const label = appended(parent, "label");
      const box = Object.assign(appended(label, "input"), { type: "checkbox", checked: !hidden.has(solid) });
      label.append(names[solid - 1] || `solid ${solid}`);
      this.on(box, "change", () => {
        hidden[box.checked ? "delete" : "add"](solid);
        this.scene.hide(hidden);
      });
    }
    if (hidden.size) this.scene.hide(hidden);
  }
}
