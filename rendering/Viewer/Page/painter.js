const ACCENT = '#1b63b8';
const ALARM = '#c9391d';
const LEADER_WIDTH = 0.6;

/** Text that is smaller than this on the screen is drawn as a bar. */
const SMALLEST_TEXT = 1.5;

/** @type {Path2D[]} */
const glyphPaths = [];

/** @param {number[][]} parts @param {boolean} closed */
function pathThrough(parts, closed) {
  const path = new Path2D();
  for (const part of parts) {
    path.moveTo(part[0], part[1]);
    for (let i = 2; i < part.length; i += 2) path.lineTo(part[i], part[i + 1]);
    if (closed) path.closePath();
  }
  return path;
}

/** @param {{runs: number[][], path?: Path2D}} label */
function outlineOf(label) {
  if (label.path) return label.path;
  const path = new Path2D();
  for (const [a, b, c, d, e, f, ...glyphs] of label.runs) {
    for (let i = 0; i < glyphs.length; i += 3) {
      const [glyph, x, y] = glyphs.slice(i, i + 3);
      path.addPath((glyphPaths[glyph] ??= new Path2D(map.glyphs[glyph])), { a, b, c, d, e: e + a * x + c * y, f: f + b * x + d * y });
    }
  }
  return (label.path = path);
}

/** @param {CanvasRenderingContext2D} context @param {Path2D} path @param {string} color @param {number} width */
function strokePath(context, path, color, width) {
  context.strokeStyle = color;
  context.lineWidth = width;
  context.stroke(path);
}

/**
 * One line round a label, whose boxes follow each other from left to right.
 * @param {CanvasRenderingContext2D} context @param {number[][]} boxes @param {string} color @param {number} width
 */
function strokeFootprint(context, boxes, color, width) {
  const feet = boxes.flatMap((box) => box.slice(0, 4));
  const heads = boxes.toReversed().flatMap((box) => box.slice(4));
  strokePath(context, pathThrough([[...feet, ...heads]], true), color, width);
}

/** @param {Point} centre @param {number} radius */
function circle(centre, radius) {
  const path = new Path2D();
  path.arc(centre.x, centre.y, radius, 0, 2 * Math.PI);
  return path;
}

/** @param {CanvasRenderingContext2D} context @param {Label} label @param {number} zoom */
function paintLabel(context, label, zoom, color = label.color) {
  context.fillStyle = color;
  if (label.size * zoom < SMALLEST_TEXT) {
    context.globalAlpha = 0.25;
    context.fill(pathThrough(label.boxes, true));
    context.globalAlpha = 1;
    return;
  }
  if (label.halo && label.haloWidth * zoom > 0.7) strokePath(context, outlineOf(label), label.halo, 2 * label.haloWidth);
  if (!label.runColors) {
    context.fill(outlineOf(label));
    return;
  }
  label.runPaths ??= label.runs.map((run) => outlineOf({ runs: [run] }));
  for (const [run, path] of label.runPaths.entries()) {
    context.fillStyle = label.runColors[run] === label.color ? color : label.runColors[run];
    context.fill(path);
  }
}

/** @param {CanvasRenderingContext2D} context @param {Layer} layer @param {Bounds} seen */
function* paintLayer(context, layer, seen) {
  context.setLineDash(layer.dash);
  context.lineCap = layer.dash.length > 0 ? 'butt' : 'round';
  context.fillStyle = layer.fill ?? '';
  const paint = (/** @type {Path2D} */ path) => {
    if (layer.fill) context.fill(path, 'evenodd');
    if (layer.stroke) strokePath(context, path, layer.stroke, layer.width);
  };
  for (const shape of layer.shapes) {
    if (overlap(boundsOf(shape), seen)) yield paint((shape.path ??= pathThrough(shape.parts, shape.closed)));
  }
  for (let i = 0; i < layer.discs.length; i += 3) {
    const centre = { x: layer.discs[i], y: layer.discs[i + 1] };
    if (overlap(boundsAt(centre), seen)) yield paint(circle(centre, layer.discs[i + 2]));
  }
  context.setLineDash([]);
}

/**
 * Paints all that does not move, pausing after each thing so that the caller can spread the work over frames.
 * @param {CanvasRenderingContext2D} context @param {Camera} camera @param {Edits} edits @param {boolean} showUnplaced
 */
function* paintMap(context, camera, edits, showUnplaced) {
  const seen = camera.bounds;
  camera.applyTo(context);
  context.lineJoin = 'round';
  context.fillStyle = map.background;
  context.fillRect(0, 0, map.width, map.view.frameHeight);
  for (const layer of map.layers) yield* paintLayer(context, layer, seen);

  for (const label of map.labels) {
    if (!overlap(boundsOf(label), seen) || edits.of(label)) continue;
    if (label.leader) strokePath(context, pathThrough([label.leader], false), label.color, LEADER_WIDTH);
    yield paintLabel(context, label, camera.zoom);
  }

  for (const note of map.notes) {
    context.fillStyle = note.color;
    yield context.fill(outlineOf(note));
  }

  const radius = Math.min(4.5, 1.5 + 3 * camera.zoom) / camera.zoom;
  for (const item of showUnplaced ? map.unplaced : []) {
    if (overlap(boundsAt(item), seen)) yield strokePath(context, circle(item, radius), ALARM, radius / 3);
  }
}
