// Geometry in the picture's px, with y down. Angles are in degrees anticlockwise, as on the screen.

/**
 * @typedef {{x: number, y: number}} Point
 * @typedef {Point & {angle: number}} Place
 */

const RADIANS = Math.PI / 180;

/** @param {Point} first @param {Point} second */
function distance(first, second) {
  return Math.hypot(first.x - second.x, first.y - second.y);
}

/** @param {number} value @param {number} least @param {number} most */
function clamp(value, least, most) {
  return Math.min(Math.max(value, least), most);
}

/** The same direction, from -180 to 180. @param {number} degrees */
function withinHalfTurn(degrees) {
  return degrees - 360 * Math.round(degrees / 360);
}

/** A point that is given along and down from a place, as the map has it. @param {Place} place @param {Point} local */
function fromLocal(place, local) {
  const cos = Math.cos(place.angle * RADIANS);
  const sin = Math.sin(place.angle * RADIANS);
  return { x: place.x + local.x * cos + local.y * sin, y: place.y - local.x * sin + local.y * cos };
}

/** @param {Place} place @param {Point} point */
function toLocal(place, point) {
  return fromLocal({ x: 0, y: 0, angle: -place.angle }, { x: point.x - place.x, y: point.y - place.y });
}

/** @param {number[]} corners x, y, x, y and so on. @param {(corner: Point) => Point} move */
function mapCorners(corners, move) {
  const moved = [];
  for (let i = 0; i < corners.length; i += 2) {
    const { x, y } = move({ x: corners[i], y: corners[i + 1] });
    moved.push(x, y);
  }
  return moved;
}

/** @param {Place} place @param {number} width @param {number} height */
function cornersOf(place, width, height) {
  const unit = [-1, 1, 1, 1, 1, -1, -1, -1];
  return mapCorners(unit, ({ x, y }) => fromLocal(place, { x: (x * width) / 2, y: (y * height) / 2 }));
}

/** The extent of some boxes along the axes. @param {number[][]} boxes */
function sizeOf(boxes) {
  const extent = (/** @type {number} */ axis) => {
    const values = boxes.flat().filter((_, index) => index % 2 === axis);
    return Math.max(...values) - Math.min(...values);
  };
  return { width: extent(0), height: extent(1) };
}
