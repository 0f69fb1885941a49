/** Which part of the map fills the window: its middle, and screen px per map px. It never changes; moving makes a new one. */
class Camera {
  /** @param {number} x @param {number} y @param {number} zoom @param {number} width @param {number} height */
  constructor(x, y, zoom, width, height) {
    this.x = Math.min(Math.max(x, 0), map.width);
    this.y = Math.min(Math.max(y, 0), map.height);
    this.zoom = zoom;
    this.width = Math.max(1, width);
    this.height = Math.max(1, height);
  }

  /** @param {number} width @param {number} height */
  static whole(width, height) {
    const zoom = Math.min(2, 0.97 * Math.min(Math.max(1, width) / map.width, Math.max(1, height) / map.height));
    return new Camera(map.width / 2, map.height / 2, zoom, width, height);
  }

  /** With a margin for strokes and symbols. */
  get bounds() {
    const [across, down] = [this.width / 2 / this.zoom + 32, this.height / 2 / this.zoom + 32];
    return { left: this.x - across, top: this.y - down, right: this.x + across, bottom: this.y + down };
  }

  /** @param {Point} screen */
  toMap(screen) {
    return { x: this.x + (screen.x - this.width / 2) / this.zoom, y: this.y + (screen.y - this.height / 2) / this.zoom };
  }

  /** @param {Point} middle */
  at(middle, zoom = this.zoom) {
    return new Camera(middle.x, middle.y, zoom, this.width, this.height);
  }

  /** @param {number} right @param {number} down In screen px. */
  panned(right, down) {
    return this.at({ x: this.x + right / this.zoom, y: this.y + down / this.zoom });
  }

  /** @param {number} factor @param {Point} [screen] The spot that stays still. */
  zoomed(factor, screen = { x: this.width / 2, y: this.height / 2 }) {
    const zoom = Math.min(Math.max(this.zoom * factor, Camera.whole(this.width, this.height).zoom / 2), 12);
    const still = this.toMap(screen);
    const share = this.zoom / zoom;
    return this.at({ x: still.x + (this.x - still.x) * share, y: still.y + (this.y - still.y) * share }, zoom);
  }

  /** Lets a canvas that fills the window be drawn on in map px. @param {CanvasRenderingContext2D} context */
  applyTo(context) {
    const scale = (this.zoom * context.canvas.width) / this.width;
    const corner = this.toMap({ x: 0, y: 0 });
    context.setTransform(scale, 0, 0, scale, -corner.x * scale, -corner.y * scale);
  }
}
