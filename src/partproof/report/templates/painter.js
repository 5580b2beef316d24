// Draws with one WebGL context for the whole page, since browsers allow only a few.

const VERTEX = `#version 300 es
layout(location = 0) in vec3 point;
layout(location = 1) in vec3 normal;
layout(location = 2) in float share;
layout(location = 3) in vec3 moved;
uniform mat4x3 place;
uniform mat3 axes;
uniform vec3 centre, zoom;
uniform vec4 plane;
uniform float lift;
out vec3 seen, facing;
out float value, height;
void main() {
  vec3 world = place * vec4(point + moved, 1);
  seen = (world - centre) * axes;
  facing = place * vec4(normal, 0) * axes;
  value = share;
  height = dot(plane, vec4(world, 1));
  gl_Position = vec4((seen + vec3(0, 0, lift)) * zoom, 1);
}`;

const FRAGMENT = `#version 300 es
precision highp float;
const int SOLID = 0, FIELD = 1, FLAT = 2, STRIPED = 3, SHARE = 4;
uniform int mode;
uniform vec3 colour, bands[11];
in vec3 seen, facing;
in float value, height;
out vec4 pixel;
void main() {
  vec3 n = normalize(mode == SOLID ? facing : cross(dFdx(seen), dFdy(seen)));
  float key = max(dot(n, vec3(-.36, .66, .66)), 0.), light = .42 + .42 * key + .26 * abs(n.z) + .1 * pow(key, 16.);
  float stripe = mod(gl_FragCoord.x + gl_FragCoord.y, 14.);
  if (height > 0. || (mode == STRIPED && stripe > 3.5)) discard;
  pixel = vec4(colour, 1);
  if (mode == SHARE) pixel.rgb = vec3(floor(value * 100.), fract(value * 100.) * 255., 0) / 255.;
  if (mode == SOLID) pixel.rgb *= light;
  if (mode == FIELD) pixel.rgb = bands[value > 1.001 ? 10 : clamp(int(value * 10.), 0, 9)] * (.4 + .6 * light);
  // The inside of a solid shows only through a section, and is hatched as its cut face.
  if (mode <= FIELD && !gl_FrontFacing && height > -1e8) pixel.rgb = colour * (stripe < 2. ? .72 : 1.1);
}`;

const MODES = { solid: 0, field: 1, flat: 2, striped: 3, share: 4 };

class Painter {
  constructor() {
    this.canvas = document.createElement("canvas");
    const gl = this.gl = this.canvas.getContext("webgl2", { antialias: true, alpha: false });
    if (!gl) throw new Error("no WebGL");
    const program = gl.createProgram();
    for (const [kind, source] of [[gl.VERTEX_SHADER, VERTEX], [gl.FRAGMENT_SHADER, FRAGMENT]]) {
      const shader = gl.createShader(kind);
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
    }
    gl.linkProgram(program);
    if (!gl.getProgramParameter(program, gl.LINK_STATUS)) throw new Error(gl.getProgramInfoLog(program));
    gl.useProgram(program);
    gl.enable(gl.DEPTH_TEST);
    gl.depthFunc(gl.LEQUAL);
    const names = ["place", "axes", "centre", "zoom", "plane", "lift", "mode", "colour", "bands"];
    this.at = Object.fromEntries(names.map(name => [name, gl.getUniformLocation(program, name)]));
    this.buffers = new Map();
  }

  bind(target, array) {
    const gl = this.gl, known = this.buffers.has(array);
    if (!known) this.buffers.set(array, gl.createBuffer());
    gl.bindBuffer(target, this.buffers.get(array));
    if (!known) gl.bufferData(target, array, gl.STATIC_DRAW);
  }

  attribute(index, array, size) {
    const gl = this.gl;
    if (!array) return gl.disableVertexAttribArray(index);
    this.bind(gl.ARRAY_BUFFER, array);
    gl.enableVertexAttribArray(index);
    gl.vertexAttribPointer(index, size, gl.FLOAT, false, 0, 0);
  }

  elements(shape, indices, mode, colour, lift) {
    const gl = this.gl;
    if (!indices?.length) return;
    gl.uniform1i(this.at.mode, MODES[mode]);
    gl.uniform3fv(this.at.colour, colour);
    gl.uniform1f(this.at.lift, lift);
    this.bind(gl.ELEMENT_ARRAY_BUFFER, indices);
    gl.drawElements(shape, indices.length, gl.UNSIGNED_INT, 0);
  }

  // With `asking`, each pixel's colour tells its instance, or its value in a field.
  draw(viewer, asking = false) {
    const { gl, at } = this, { model, view, canvas: { width, height } } = viewer, pixel = 1 / viewer.pixelsPerMm;
    if (this.canvas.width !== width || this.canvas.height !== height) Object.assign(this.canvas, { width, height });
    gl.viewport(0, 0, width, height);
    gl.clearColor(1, 1, 1, 1);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    gl.uniformMatrix3fv(at.axes, false, viewer.axes.flat());
    gl.uniform3fv(at.centre, viewer.centre);
    gl.uniform3f(at.zoom, 2 / pixel / viewer.size[0], 2 / pixel / viewer.size[1], -.5 / viewer.diagonal);
    gl.uniform4fv(at.plane, viewer.plane ?? [0, 0, 0, -1e9]);
    if (model.bands) gl.uniform3fv(at.bands, model.bands.flatMap(rgb));
    this.attribute(2, view.shares, 1);
    this.attribute(3, viewer.deformed && view.moved?.by, 3);
    view.instances.forEach(([number, , matrix], index) => {
      const surface = model.surfaces[number], colour = surface.colour?.map(value => value / 255) ?? [.78, .8, .82];
      this.attribute(0, surface.points, 3);
      this.attribute(1, surface.normals, 3);
      gl.uniformMatrix4x3fv(at.place, false, matrix);
      if (asking) {
        const code = [index & 255, index >> 8 & 255, index >> 16].map(value => value / 255);
        return this.elements(gl.TRIANGLES, surface.triangles, view.shares ? "share" : "flat", code, 0);
      }
      const mode = view.shares ? "field" : "solid";
      this.elements(gl.TRIANGLES, surface.triangles, mode, colour, 0);
      if (viewer.plane) {
        // Lifted, so that a cut solid's inside wins over the neighbour that it touches.
        gl.enable(gl.CULL_FACE);
        gl.cullFace(gl.FRONT);
        this.elements(gl.TRIANGLES, surface.triangles, mode, colour, 1.5 * pixel);
        gl.disable(gl.CULL_FACE);
      }
      for (const marker of viewer.marked ? view.markers ?? [] : []) {
        this.elements(gl.TRIANGLES, marker.triangles, "striped", rgb(marker.colour), .3 * pixel);
      }
      this.elements(gl.LINES, surface.edges, "flat", [.13, .15, .18], .8 * pixel);
    });
  }

  colourAt(x, y) {
    const gl = this.gl, found = new Uint8Array(4);
    gl.readPixels(x, this.canvas.height - y, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, found);
    return found;
  }
}
