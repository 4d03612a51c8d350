// Draws a solved part with WebGL, and finds what lies under a point of the picture.
// The data come from model_data.py. The part fits in a sphere of radius 1 about the origin.

const MOST_STATES = 12;
const VERTEX_SHADER = `
  attribute vec3 position, normal, motion;
  attribute float value, arrival;
  uniform mat3 turn;
  uniform vec3 target;
  uniform vec2 zoom, levelOf;
  uniform vec4 cut;
  uniform float deform, lift, now;
  uniform vec3 legend[${MOST_STATES}];
  varying float level, beyond, light, ahead;
  varying vec3 state;
  void main() {
    vec3 seen = (position + deform * motion - target) * turn;
    gl_Position = vec4(seen.xy * zoom, -(seen.z + lift) / 16.0, 1.0);
    level = value * levelOf.x + levelOf.y;
    // Between two states there is no third, so their colours blend and not their numbers.
    state = legend[int(clamp(level + 0.5, 0.0, ${MOST_STATES - 1}.0))];
    ahead = arrival - now;
    beyond = dot(position, cut.xyz) - cut.w;
    light = 0.66 + 0.38 * abs(dot(normal * turn, normalize(vec3(-0.25, 0.35, 1.0))));
  }`;
const FRAGMENT_SHADER = `
  precision highp float;
  uniform sampler2D bands;
  uniform vec4 ink;
  uniform vec3 above, below;
  uniform float hasStates;
  varying float level, beyond, light, ahead;
  varying vec3 state;
  void main() {
    if (beyond > 0.0) discard;
    vec3 paint = level > 1.002 ? above : level < -0.002 ? below : texture2D(bands, vec2(level, 0.5)).rgb;
    if (hasStates > 0.0) paint = state;
    if (ahead > 0.0) paint = vec3(0.88, 0.89, 0.9);
    gl_FragColor = ink.a > 0.0 ? ink : vec4(paint * light, 1.0);
  }`;
const GL_OPTIONS = { alpha: false, preserveDrawingBuffer: true };
const NO_CUT = [0, 0, 0, 1];

function decoded(text, Kind) {
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = characters.charCodeAt(i);
  return new Kind(bytes.buffer);
}

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const rgb = (colour) => [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
const shares = (colour) => rgb(colour).map((part) => part / 255);

function linked(gl) {
  const program = gl.createProgram();
  for (const [kind, source] of [[gl.VERTEX_SHADER, VERTEX_SHADER], [gl.FRAGMENT_SHADER, FRAGMENT_SHADER]]) {
    const shader = gl.createShader(kind);
    gl.shaderSource(shader, source);
    gl.compileShader(shader);
    gl.attachShader(program, shader);
  }
  gl.linkProgram(program);
  return program;
}

// A `view` holds: axes (right, up, toward the viewer), target, zoom, quantity, deform, cut, wires,
// and the time `now`, after which a filling is still empty.
class Scene {
  constructor(gl, data) {
    this.gl = gl;
    this.data = data;
    this.positions = decoded(data.positions, Float32Array);
    this.singular = decoded(data.singular, Uint8Array);
    this.solids = decoded(data.solids, Uint16Array);
    this.values = data.quantities.map((one) => decoded(one.data, Int16Array));
    this.motions = data.motions.map((one) => decoded(one.data, Int16Array));
    // Of each kind there is a list for the outer faces and, if the part can be cut, one for the cut.
    this.lists = {};
    for (const kind of ["triangles", "edges", "wires"]) {
      this[kind] = this.lists[kind] = data[kind].map((text) => decoded(text, data.isWide ? Uint32Array : Uint16Array));
    }
    this.upload();
  }

  // Leaves out a Set of solids.
  hide(solids) {
    for (const [kind, lists] of Object.entries(this.lists)) {
      this[kind].forEach((indices) => this.release(indices));
      this[kind] = lists.map((indices) => indices.filter((vertex) => !solids.has(this.solids[vertex])));
    }
  }

  // Frees an array's copy on the graphics card, which the next drawing makes anew.
  release(array) {
    this.gl.deleteBuffer(this.buffers.get(array) ?? null);
    this.buffers.delete(array);
  }

  dispose() {
    for (const array of [...this.buffers.keys()]) this.release(array);
    this.gl.deleteTexture(this.texture);
  }

  upload() {
    const { gl, data } = this;
    this.buffers = new Map();
    gl.getExtension("OES_element_index_uint");
    // A scene that follows another on the same canvas takes over its program.
    this.program = gl.getParameter(gl.CURRENT_PROGRAM) ?? linked(gl);
    this.works = gl.getProgramParameter(this.program, gl.LINK_STATUS);
    if (!this.works) return;
    gl.useProgram(this.program);
    this.attribute("position", this.positions, 3, gl.FLOAT);
    this.attribute("normal", decoded(data.normals, Int8Array), 3, gl.BYTE, true);
    gl.bindTexture(gl.TEXTURE_2D, (this.texture = gl.createTexture()));
    const bands = new Uint8Array(data.bands.flatMap((band) => [...rgb(band), 255]));
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, data.bands.length, 1, 0, gl.RGBA, gl.UNSIGNED_BYTE, bands);
    for (const name of [gl.TEXTURE_MIN_FILTER, gl.TEXTURE_MAG_FILTER]) gl.texParameteri(gl.TEXTURE_2D, name, gl.NEAREST);
    for (const name of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T]) gl.texParameteri(gl.TEXTURE_2D, name, gl.CLAMP_TO_EDGE);
    this.uniform("above", shares(data.offScale));
    for (const feature of [gl.DEPTH_TEST, gl.POLYGON_OFFSET_FILL, gl.BLEND]) gl.enable(feature);
    gl.polygonOffset(1, 2);
    gl.blendFunc(gl.SRC_ALPHA, gl.ONE_MINUS_SRC_ALPHA);
    gl.clearColor(1, 1, 1, 1);
  }

  bind(target, array) {
    const { gl, buffers } = this;
    const isNew = !buffers.has(array);
    if (isNew) buffers.set(array, gl.createBuffer());
    gl.bindBuffer(target, buffers.get(array));
    if (isNew) gl.bufferData(target, array, gl.STATIC_DRAW);
  }

  attribute(name, array, size, kind, normalised = false) {
    const place = this.gl.getAttribLocation(this.program, name);
    this.bind(this.gl.ARRAY_BUFFER, array);
    this.gl.enableVertexAttribArray(place);
    this.gl.vertexAttribPointer(place, size, kind, normalised, 0, 0);
  }

  uniform(name, values) {
    this.gl[`uniform${values.length}fv`](this.gl.getUniformLocation(this.program, name), values);
  }

  draw(view) {
    const { gl, data } = this;
    const { width, height } = gl.canvas;
    const shown = data.quantities[view.quantity];
    const states = shown.legend.flatMap(([, colour]) => shares(colour));
    const span = states.length ? 1 : (shown.high - shown.low) * (shown.inverted ? -1 : 1);
    if (states.length) gl.uniform3fv(gl.getUniformLocation(this.program, "legend"), states);
    this.uniform("hasStates", [states.length]);
    this.uniform("below", shares(shown.idle ? data.idle : data.offScale));
    gl.viewport(0, 0, width, height);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    gl.uniformMatrix3fv(gl.getUniformLocation(this.program, "turn"), false, view.axes.flat());
    this.uniform("target", view.target);
    this.uniform("zoom", [(view.zoom * height) / width, view.zoom]);
    this.uniform("levelOf", [shown.step / span, -(shown.inverted ? shown.high : shown.low) / span]);
    this.uniform("deform", [view.deform * data.motions[shown.motion].step]);
    this.uniform("now", [Math.min(view.now / data.quantities[0].step, 1e6)]);
    this.attribute("arrival", this.values[0], 1, gl.SHORT);
    this.attribute("value", this.values[view.quantity], 1, gl.SHORT);
    this.attribute("motion", this.motions[shown.motion], 3, gl.SHORT);
    const passes = [[this.triangles, gl.TRIANGLES, 0], [this.edges, gl.LINES, 1]];
    if (view.wires) passes.push([this.wires, gl.LINES, 0.4]);
    for (const [lists, mode, opacity] of passes) {
      // Lines stand a little proud of the faces they lie on.
      this.uniform("lift", [mode === gl.LINES ? 9 / (view.zoom * height) : 0]);
      this.uniform("ink", [0.08, 0.1, 0.12, opacity]);
      lists.slice(0, view.cut ? 2 : 1).forEach((indices, shell) => {
        this.uniform("cut", view.cut && shell === 0 ? data.cut : NO_CUT);
        this.bind(gl.ELEMENT_ARRAY_BUFFER, indices);
        gl.drawElements(mode, indices.length, data.isWide ? gl.UNSIGNED_INT : gl.UNSIGNED_SHORT, 0);
      });
    }
  }

  position(vertex) {
    return [...this.positions.subarray(3 * vertex, 3 * vertex + 3)];
  }

  // Every vertex as the viewer sees it: right of, above and in front of the target.
  project(view) {
    const index = this.data.quantities[view.quantity].motion;
    const [motion, deform] = [this.motions[index], view.deform * this.data.motions[index].step];
    const seen = new Float32Array(this.positions.length);
    const moved = [0, 0, 0];
    for (let i = 0; i < seen.length; i += 3) {
      for (let k = 0; k < 3; k++) moved[k] = this.positions[i + k] + deform * motion[i + k] - view.target[k];
      for (let k = 0; k < 3; k++) seen[i + k] = dot(moved, view.axes[k]);
    }
    return seen;
  }

  // The nearest point of the part at (x, y) of the projection `seen`, or null.
  pick(view, seen, x, y) {
    let nearest = null;
    this.triangles.slice(0, view.cut ? 2 : 1).forEach((indices, shell) => {
      for (let i = 0; i < indices.length; i += 3) {
        const a = 3 * indices[i], b = 3 * indices[i + 1], c = 3 * indices[i + 2];
        const ax = seen[a] - x, ay = seen[a + 1] - y, bx = seen[b] - x, by = seen[b + 1] - y;
        const cx = seen[c] - x, cy = seen[c + 1] - y;
        const u = bx * cy - cx * by, v = cx * ay - ax * cy, w = ax * by - bx * ay, sum = u + v + w;
        if (sum === 0 || u * sum < 0 || v * sum < 0 || w * sum < 0) continue;
        const blend = (array, k) => (u * array[a + k] + v * array[b + k] + w * array[c + k]) / sum;
        const [depth, at] = [blend(seen, 2), [0, 1, 2].map((k) => blend(this.positions, k))];
        const isCutAway = view.cut && shell === 0 && dot(at, this.data.cut) > this.data.cut[3];
        if (isCutAway || (nearest && nearest.depth > depth)) continue;
        const corners = [a / 3, b / 3, c / 3];
        const packed = dot([u, v, w], corners.map((corner) => this.values[view.quantity][corner])) / sum;
        const value = packed * this.data.quantities[view.quantity].step;
        const weights = [u, v, w].map(Math.abs);
        const vertex = corners[weights.indexOf(Math.max(...weights))];
        nearest = { depth, at, value, vertex, singular: corners.some((corner) => this.singular[corner]) };
      }
    });
    return nearest;
  }
}
