// Paints with WebGL 2.

const vertexShader = `#version 300 es
layout(location = 0) in vec3 place;
layout(location = 1) in vec3 normal;
layout(location = 2) in float share;
uniform mat3 axes;
uniform vec3 centre;
uniform vec2 scale;
uniform float lift;
uniform bool isQuadratic;
out vec3 seenNormal;
out float seenShare;
out vec3 weights;
flat out vec3 isEdge;
void main() {
  gl_Position = vec4(scale * ((place - centre) * axes).xy, -0.5 * (dot(place, axes[2]) + lift), 1);
  seenNormal = normal * axes;
  seenShare = share;
  weights = vec3(equal(ivec3(gl_VertexID % 3), ivec3(0, 1, 2)));
  isEdge = !isQuadratic ? vec3(1) : gl_VertexID / 3 % 4 == 3 ? vec3(0) : vec3(0, 1, 1);
}`;

const fragmentShader = `#version 300 es
precision highp float;
uniform sampler2D ramp;
uniform bool hasField;
uniform vec3 colour;
uniform vec3 lightDirection;
uniform float ambient;
uniform float edgeDarkness;
in vec3 seenNormal;
in float seenShare;
in vec3 weights;
flat in vec3 isEdge;
out vec4 pixel;
void main() {
  vec3 paint = hasField ? texture(ramp, vec2((0.5 + 255.0 * seenShare) / 256.0, 0.5)).rgb : colour;
  float facing = abs(dot(seenNormal, lightDirection)) / max(length(seenNormal), 1e-6);
  vec3 slopes = max(fwidth(weights), 1e-9);
  vec3 onEdge = isEdge * (1.0 - smoothstep(0.2, 1.1, weights / slopes));
  // The edges of triangles of a few pixels fade, or they would blacken the surface.
  float size = 1.0 / max(slopes.x, max(slopes.y, slopes.z));
  float edge = max(onEdge.x, max(onEdge.y, onEdge.z)) * clamp(size / 6.0, 0.25, 1.0);
  pixel = vec4(paint * mix(ambient, 1.0, facing) * (1.0 - edgeDarkness * edge), 1);
}`;

class WebGlPainter {
  /** Null if the browser cannot. */
  static on(canvas) {
    // Without the kept buffer, the picture could be neither printed nor saved.
    const gl = canvas.getContext("webgl2", { preserveDrawingBuffer: true });
    if (!gl) return null;
    const program = gl.createProgram();
    const sources = [[gl.VERTEX_SHADER, vertexShader], [gl.FRAGMENT_SHADER, fragmentShader]];
    for (const [kind, source] of sources) {
      const shader = gl.createShader(kind);
      gl.shaderSource(shader, source);
      gl.compileShader(shader);
      gl.attachShader(program, shader);
    }
    gl.linkProgram(program);
    return gl.getProgramParameter(program, gl.LINK_STATUS) ? new WebGlPainter(gl, program) : null;
  }

  constructor(gl, program) {
    this.gl = gl;
    this.canvas = gl.canvas;
    this.pixelRatio = () => Math.min(devicePixelRatio, 2);
    this.uniform = (name) => gl.getUniformLocation(program, name);
    this.uploads = new Map();
    gl.useProgram(program);
    gl.enable(gl.DEPTH_TEST);
    gl.bindTexture(gl.TEXTURE_2D, gl.createTexture());
    gl.texImage2D(gl.TEXTURE_2D, 0, gl.RGBA, 256, 1, 0, gl.RGBA, gl.UNSIGNED_BYTE, ramp);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_S, gl.CLAMP_TO_EDGE);
    gl.uniform3fv(this.uniform("lightDirection"), light.direction);
  }

  setAttribute(location, size, values, buffer = this.gl.createBuffer()) {
    const { gl } = this;
    gl.bindBuffer(gl.ARRAY_BUFFER, buffer);
    gl.bufferData(gl.ARRAY_BUFFER, values, gl.STATIC_DRAW);
    gl.vertexAttribPointer(location, size, gl.FLOAT, false, 0, 0);
    gl.enableVertexAttribArray(location);
    return buffer;
  }

  bind(surface, field) {
    const { gl } = this;
    const atCorners = (values, size) => new Float32Array(size * surface.corners.length)
      .map((_, k) => values[size * surface.corners[Math.floor(k / size)] + (k % size)]);
    const upload = this.uploads.get(surface) ?? { vertices: gl.createVertexArray() };
    gl.bindVertexArray(upload.vertices);
    if (!this.uploads.has(surface)) {
      this.uploads.set(surface, upload);
      this.setAttribute(0, 3, atCorners(surface.points, 3));
      this.setAttribute(1, 3, surface.normals);
    }
    if (!field || upload.field === field) return;
    upload.field = field;
    const shares = atCorners(sharesOfRange(surface, field), 1);
    upload.shares = this.setAttribute(2, 1, shares, upload.shares);
  }

  paint(camera, surfaces, field, showsEdges) {
    const { gl, uniform } = this;
    const { right, up, eye, scale } = camera;
    gl.viewport(0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight);
    gl.clear(gl.COLOR_BUFFER_BIT | gl.DEPTH_BUFFER_BIT);
    gl.uniformMatrix3fv(uniform("axes"), false, [...right, ...up, ...eye]);
    gl.uniform3fv(uniform("centre"), camera.centre);
    gl.uniform2f(uniform("scale"), (2 * scale) / camera.width, (2 * scale) / camera.height);
    gl.uniform1f(uniform("ambient"), ambientLightOf(camera.scene));
    gl.uniform1i(uniform("hasField"), field ? 1 : 0);
    surfaces.forEach((surface, order) => {
      this.bind(surface, field);
      gl.uniform1f(uniform("lift"), order * depthTolerance);
      gl.uniform1i(uniform("isQuadratic"), surface.isQuadratic ? 1 : 0);
      gl.uniform3fv(uniform("colour"), times(1 / 255, surface.colour));
      gl.uniform1f(uniform("edgeDarkness"), showsEdges(surface) ? light.edgeDarkness : 0);
      gl.drawArrays(gl.TRIANGLES, 0, surface.corners.length);
    });
  }
}
